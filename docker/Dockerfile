# One image for each target: ingest, iterate, optimize, report and up. The context is the folder that `make build` makes.

# It needs Java 17 or later, bash, and for the plots fontconfig and FreeType.
ARG BASE=docker.io/library/eclipse-temurin:17-jre

FROM ${BASE} AS common
# Group 0 may write too, for platforms that choose the user themselves.
RUN echo 'farside:x:10001:10001::/tmp:/bin/false' >>/etc/passwd \
 && echo 'farside:x:10001:' >>/etc/group \
 && install -d -o 10001 -g 0 -m 770 /var/lib/farside
COPY LICENSE /opt/farside/
COPY bin/farside docker/farside-ready /opt/farside/bin/
ENV PATH=/opt/farside/bin:$PATH \
    HOME=/tmp \
    FARSIDE_KAFKA_STATE_DIR=/var/lib/farside/streams
LABEL org.opencontainers.image.title=Farside org.opencontainers.image.licenses=Apache-2.0
USER 10001:10001
WORKDIR /var/lib/farside
EXPOSE 8080

FROM common AS up
COPY lib/up /opt/farside/lib/up
ENTRYPOINT ["/opt/farside/bin/farside", "up"]
CMD ["--host", "0.0.0.0"]

FROM common AS service
ENV QUARKUS_HTTP_HOST=0.0.0.0 \
    QUARKUS_HTTP_PORT=8080

FROM service AS ingest
COPY lib/ingest /opt/farside/lib/ingest
ENTRYPOINT ["/opt/farside/bin/farside", "service", "ingest"]

FROM service AS iterate
COPY lib/iterate /opt/farside/lib/iterate
ENTRYPOINT ["/opt/farside/bin/farside", "service", "iterate"]

FROM service AS optimize
COPY lib/optimize /opt/farside/lib/optimize
ENTRYPOINT ["/opt/farside/bin/farside", "service", "optimize"]

FROM service AS report
COPY lib/report /opt/farside/lib/report
ENTRYPOINT ["/opt/farside/bin/farside", "service", "report"]
