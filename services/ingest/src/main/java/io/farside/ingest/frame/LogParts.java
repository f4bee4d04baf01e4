package io.farside.ingest.frame;

import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.formats.log.LogReadings;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.options.Option;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and checks a frame that is a part of a log. */
final class LogParts {

    /** For two sensors. More could outlast a transaction. */
    private static final int MOST_ROWS = 200_000;

    /** A stream's time only moves forward, so one wrong date would make all later rows late. */
    private static final Duration MOST_AHEAD = Duration.ofDays(1);

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");

    private LogParts() {}

    /** Also gives {@code frame} its time, notes and previews. {@code time} places a log without dates. */
    static Inputs read(
            StreamDefinition stream,
            List<String> sensors,
            @Nullable Instant time,
            Map<String, byte[]> parts,
            Frame.Builder frame) {
        byte[] content = parts.get(Option.LOG.key());
        if (content == null || parts.size() > 1) {
            throw new InvalidInputException("A frame of this stream has one part, named 'log'.");
        }
        Log log = LogReader.read(content, "part 'log'", ReadOptions.parse(stream.getReadOptionsMap()));

        int width = Math.max(2, sensors.size());
        int most = 4 * MOST_ROWS / (width * width);
        if (log.rows() > most) {
            throw new InvalidInputException(
                    "Part 'log' has " + log.rows() + " rows. Send it in parts of up to " + most + ".");
        }
        Readings readings = LogReadings.of(log, sensors);
        Instant start = start(log, time);
        frame.setTime(start.toString());
        log.notes()
                .forEach(note ->
                        frame.addNotesBuilder().setCode(FieldFile.NOTE_CODE).setMessage("part 'log': " + note));
        frame.addAllPreviews(Previews.of(sensors, readings, start));
        log.columns().stream()
                .filter(column -> stream.getSimulated() && column.name().equals(FrameIntake.TRUTH))
                .forEach(
                        truth -> frame.addPreviews(Previews.of(FrameIntake.TRUTH, log.times(), truth.values(), start)));
        return new Inputs.Rows(readings, Instant.EPOCH.until(start, ChronoUnit.NANOS));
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
