package io.farside.ingest.frame;

import io.farside.events.SidewaysMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.formats.log.LogReadings;
import io.farside.ingest.SensorFlow;
import io.farside.ingest.publish.Publisher;
import io.farside.runtime.stage.Flow;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.Warning;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Reads and checks a part of a log, and hands its rows to Kafka as a frame. */
@Singleton
public final class LogIntake {
    public static final String PART = "log";

    /** For two sensors. More could outlast a transaction. */
    private static final int MOST_ROWS = 200_000;

    /** A stream's time only moves forward, so one wrong date would make all later rows late. */
    private static final Duration MOST_AHEAD = Duration.ofDays(1);

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");

    private final Publisher publisher;
    private final Timer duration;
    private final Counter accepted;

    LogIntake(Publisher publisher, MeterRegistry meters) {
        this.publisher = publisher;
        this.duration = Flow.timer(SensorFlow.SERVICE, meters);
        this.accepted = FrameIntake.acceptedCounter(meters);
    }

    /** Completes once Kafka has the rows, with what the reader had to decide. {@code time} places a log without dates. */
    public CompletionStage<List<Warning>> accept(
            StreamDefinition stream, String id, @Nullable Instant time, Map<String, byte[]> parts) {
        Timer.Sample started = Timer.start();
        byte[] content = parts.get(PART);
        if (content == null || parts.size() > 1) {
            throw new InvalidInputException("A frame of this stream has one part, named 'log'.");
        }
        Log log = LogReader.read(content, "part 'log'", ReadOptions.parse(stream.getReadOptionsMap()));
        List<String> sensors = SidewaysHeat.parse(stream.getOptionsMap()).sensors();
        int width = Math.max(2, sensors.size());
        int most = 4 * MOST_ROWS / (width * width);
        if (log.rows() > most) {
            throw new InvalidInputException(
                    "Part 'log' has " + log.rows() + " rows. Send it in parts of up to " + most + ".");
        }
        Readings readings = LogReadings.of(log, sensors);
        Instant start = start(log, time);
        List<Warning> warnings = log.notes().stream()
                .map(note -> new Warning(FieldFile.NOTE_CODE, "part 'log': " + note))
                .toList();
        Frame.Builder frame = Frame.newBuilder()
                .setId(id)
                .setTime(start.toString())
                .setAcceptedEpochMillis(System.currentTimeMillis());
        warnings.forEach(
                warning -> frame.addNotesBuilder().setCode(warning.code()).setMessage(warning.message()));
        frame.addAllPreviews(Previews.of(sensors, readings, start));
        log.columns().stream()
                .filter(column -> stream.getSimulated() && column.name().equals(FrameIntake.TRUTH))
                .forEach(
                        truth -> frame.addPreviews(Previews.of(FrameIntake.TRUTH, log.times(), truth.values(), start)));
        Event event = Event.newBuilder()
                .setStream(stream)
                .setFrame(frame)
                .setRows(SidewaysMessages.encode(readings, Instant.EPOCH.until(start, ChronoUnit.NANOS)))
                .build();
        started.stop(duration);
        return publisher.publishLater(event).thenRun(accepted::increment).thenApply(taken -> warnings);
    }

    private static Instant start(Log log, @Nullable Instant time) {
        Instant start = log.start()
                .or(() -> Optional.ofNullable(time))
                .or(() -> log.elapsed().map(seconds -> Instant.EPOCH.plusNanos(Math.round(seconds * 1e9))))
                .orElseThrow(() -> new InvalidInputException(
                        "Part 'log' has no dates, so give the instant of its first row as 'time'."));
        double ahead = Duration.between(Instant.now(), start).toSeconds() + log.times()[log.rows() - 1];
        if (start.isBefore(EARLIEST) || ahead > MOST_AHEAD.toSeconds()) {
            throw new InvalidInputException("Part 'log' runs from " + start
                    + ", and must lie between 1900 and tomorrow. Check its dates and the unit of its times.");
        }
        return start;
    }
}
