package io.farside.ingest.window;

import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Schema;
import io.farside.events.Topic;
import io.farside.events.v1.SensorStatus;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.kafka.Cluster;
import io.farside.runtime.kafka.CompactedTopic;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** The latest status of every stream's sensors, whichever process assembles it. */
@Singleton
public final class SensorBoard {
    private static final Duration FLUSH_PATIENCE = Duration.ofSeconds(30);

    private final CompactedTopic<SensorStatus> statuses;

    SensorBoard(KafkaSettings settings, Cluster cluster) {
        statuses = new CompactedTopic<>(Topic.SENSORS, "sensors' states", SensorBoard::decode, settings, cluster);
    }

    public SensorStatus status(SensorStream stream) {
        return Optional.ofNullable(statuses.values().get(stream.name()))
                .filter(status -> belongs(status, stream))
                .orElse(SensorStatus.getDefaultInstance());
    }

    /** The status once the flush that was received at this time is done. */
    public SensorStatus awaitFlush(SensorStream stream, long received) {
        return statuses.awaitValue(
                        stream.name(),
                        status ->
                                belongs(status, stream) && status.getAssembly().getFlushed() >= received,
                        FLUSH_PATIENCE)
                .orElseThrow(() -> new UnavailableException(
                        "Earlier readings are still being worked on. The windows will be closed after them."));
    }

    void start(@Observes @Priority(Lifecycle.START_CLIENTS) StartupEvent event) {
        statuses.start();
    }

    void stop(@Observes @Priority(Lifecycle.STOP_CLIENTS) ShutdownEvent event) {
        statuses.stop();
    }

    private static boolean belongs(SensorStatus status, SensorStream stream) {
        return status.getAssembly().getIncarnation().equals(stream.definition().getIncarnation());
    }

    private static SensorStatus decode(byte[] value) throws InvalidProtocolBufferException {
        SensorStatus status = SensorStatus.parseFrom(value);
        Schema.requireReadable(status.getSchemaVersion());
        return status;
    }
}
