package io.farside.ingest.http;

import io.farside.events.Topic;
import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Rejection;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorState;
import io.farside.events.v1.SensorStatus;
import io.farside.ingest.inlet.MqttInlet;
import io.farside.ingest.publish.Publisher;
import io.farside.ingest.sensor.Outcomes;
import io.farside.ingest.sensor.SensorCatalog;
import io.farside.ingest.sensor.SensorHealth;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.ingest.window.SensorBoard;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** The routes that show how a stream's sensors are doing, and close its windows. */
@Path("/v1/streams/{name}/sensors")
@Produces(MediaType.APPLICATION_JSON)
public final class SensorsResource {

    private final SensorCatalog streams;
    private final SensorBoard board;
    private final MqttInlet mqtt;
    private final Publisher publisher;

    SensorsResource(SensorCatalog streams, SensorBoard board, MqttInlet mqtt, Publisher publisher) {
        this.streams = streams;
        this.board = board;
        this.mqtt = mqtt;
        this.publisher = publisher;
    }

    /** A reading after scale and offset. */
    public record LastReading(Instant time, double value, Instant received) {}

    /** One sensor. Its counts are by outcome. */
    public record SensorView(
            String id,
            List<Double> position,
            String state,
            @Nullable String problem,
            @Nullable LastReading last,
            Map<String, Long> counts) {}

    /** The latest reading that was not used for this cause. */
    public record Problem(String outcome, Instant received, String message) {}

    /** A stream's sensors, with the counts of all its readings, those of no sensor included. */
    public record SensorsView(
            Map<String, Long> counts,
            List<Problem> problems,
            int waiting,
            long windows,
            long frames,
            @Nullable Instant closedUntil,
            @Nullable String mqtt,
            List<SensorView> items) {}

    @GET
    @Operation(summary = "Show each sensor's state, last reading and counts")
    public SensorsView show(@RestPath String name) {
        SensorStream stream = streams.require(name);
        return view(stream, board.status(stream));
    }

    @POST
    @Path("/flush")
    @Operation(summary = "Close the open windows now", description = "Readings that come for them later are late.")
    public SensorsView flush(@RestPath String name) {
        SensorStream stream = streams.require(name);
        long now = Stamp.now();
        ReadingBatch flush = stream.batch(now).setFlush(true).build();
        publisher.send(Topic.BATCHES, name, flush.toByteArray());
        return view(stream, board.awaitFlush(stream, now));
    }

    private SensorsView view(SensorStream stream, SensorStatus status) {
        AssemblyState assembly = status.getAssembly();
        Collection<Rejection> problems = new TreeMap<>(assembly.getProblemsMap()).values();
        return new SensorsView(
                Outcomes.counts(assembly.getCountsMap()),
                problems.stream().map(SensorsResource::view).toList(),
                status.getWaiting(),
                assembly.getWindows(),
                assembly.getFrames(),
                assembly.getClosedUntil() == 0 ? null : Stamp.instant(assembly.getClosedUntil()),
                stream.topics().filters().isEmpty() ? null : mqtt.state(stream),
                stream.setup().getSensorsList().stream()
                        .map(sensor -> view(stream, sensor, status))
                        .toList());
    }

    private static SensorView view(SensorStream stream, Sensor sensor, SensorStatus status) {
        SensorState state = status.getSensorsOrDefault(sensor.getId(), SensorState.getDefaultInstance());
        Reading last = stream.calibrate(
                state.getLast().toBuilder().setSensor(sensor.getId()).build());
        SensorHealth health = SensorHealth.of(sensor, status, Stamp.now());
        return new SensorView(
                sensor.getId(),
                sensor.getPositionList(),
                health.label(),
                problem(health, state.getRefused()),
                state.hasLast()
                        ? new LastReading(
                                Stamp.instant(last.getTime()), last.getValue(), Stamp.instant(state.getReceived()))
                        : null,
                Outcomes.counts(state.getCountsMap()));
    }

    private static @Nullable String problem(SensorHealth health, Outcome latest) {
        if (latest != Outcome.USED) {
            return "Its latest reading was refused as " + Outcomes.label(latest) + ".";
        }
        return switch (health) {
            case FROZEN -> "Its value has stopped changing, though its noise or its neighbours say that it should.";
            case STALE -> "It has stopped reporting.";
            case WAITING, LIVE, HELD -> null;
        };
    }

    private static Problem view(Rejection last) {
        return new Problem(Outcomes.label(last.getOutcome()), Stamp.instant(last.getReceived()), last.getCause() + ".");
    }
}
