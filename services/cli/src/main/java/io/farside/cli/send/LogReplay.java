package io.farside.cli.send;

import io.farside.cli.console.ExitStatus;
import io.farside.cli.console.Progress;
import io.farside.cli.console.Terminal;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.log.Log;
import io.farside.formats.log.LogReader;
import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Sends a log's rows as readings, and reports what the pipeline made of them. */
record LogReplay(RemoteStream stream, Terminal terminal, Progress progress) {
    private static final int REQUEST_CHARACTERS = 64 * 1024;

    /** Gaps in a log, and rows that were sent before, leave nothing to mend. */
    private static final Set<String> HARMLESS = Set.of("used", "out-of-order", "duplicate", "not-a-number");

    /** The stream's own options for reading files hold, unless {@code reading} overrides them. */
    ExitStatus send(Path file, Map<String, String> reading, List<String> assignments, Map<String, String> flags)
            throws IOException, InterruptedException {
        double speed = speed(flags.get("speed"));
        Map<String, String> options = new HashMap<>();
        stream.get("").object("definition").forEach((key, value) -> options.put(key.toString(), value.toString()));
        options.putAll(reading);
        Log log = LogReader.read(file, ReadOptions.parse(options));
        log.notes().forEach(note -> terminal.error(file + ": warning: " + note));
        RemoteStream.Reply before = stream.get("/sensors");
        Map<String, double[]> columns = columns(log, before.each("items", "id"), assignments);

        replay(log, columns, start(log, flags.get("start"), speed), speed);
        if (flags.containsKey("keepOpen")) {
            progress.summarise("Sent " + log.rows() + " rows. Results: " + stream.resultsUrl());
            return ExitStatus.ANSWERED;
        }
        RemoteStream.Reply after = stream.post("/sensors/flush", "text/plain", BodyPublishers.noBody());
        return report(log, before, after.required());
    }

    private void replay(Log log, Map<String, double[]> columns, Instant start, double speed)
            throws IOException, InterruptedException {
        long began = System.nanoTime();
        StringBuilder lines = new StringBuilder();
        try (ProgressBar bar = progress.start("rows", log.rows())) {
            for (int row = 0; row < log.rows(); row++) {
                TimeUnit.NANOSECONDS.sleep(nanosUntil(log.times()[row] / speed, began));
                appendRow(lines, columns, row, start.plusNanos(nanos(log.times()[row])));
                if (row + 1 == log.rows()
                        || lines.length() >= REQUEST_CHARACTERS
                        || nanosUntil(log.times()[row + 1] / speed, began) >= 0) {
                    stream.write(lines.toString()).required();
                    lines.setLength(0);
                    bar.stepTo(row + 1L);
                }
            }
        } finally {
            progress.clear();
        }
    }

    /** To fifteen digits, so that a row that is on a window's start does not fall just before it. */
    private static long nanos(double seconds) {
        return new BigDecimal(seconds, new MathContext(15))
                .movePointRight(9)
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValue();
    }

    private static long nanosUntil(double seconds, long began) {
        return (long) (seconds * 1e9) - (System.nanoTime() - began);
    }

    private static void appendRow(StringBuilder lines, Map<String, double[]> columns, int row, Instant time) {
        // Under this measurement, ingest goes by ids and by the log's times, whatever the sensors' series and clocks.
        lines.append("farside-replay ");
        columns.forEach((field, values) ->
                lines.append(field).append('=').append(values[row]).append(','));
        lines.setCharAt(lines.length() - 1, ' ');
        BigDecimal seconds = BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9));
        lines.append(seconds.movePointRight(9).toPlainString()).append('\n');
    }

    /** By the sensor's id, escaped as a field's name. */
    private Map<String, double[]> columns(Log log, List<String> sensors, List<String> assignments) {
        Map<String, Log.Column> assigned = new HashMap<>();
        for (String assignment : assignments) {
            String id = sensors.stream()
                    .filter(sensor -> assignment.startsWith(sensor + "="))
                    .findFirst()
                    .orElseThrow(() -> new InvalidInputException(
                            "--sensor must be ID=COLUMN with one of the stream's sensors, not '" + assignment + "'"));
            assigned.put(id, log.column(assignment.substring(id.length() + 1)));
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        List<String> absent = new ArrayList<>();
        String advice = "";
        for (String id : sensors) {
            try {
                Log.Column column = assigned.computeIfAbsent(id, log::column);
                columns.put(id.replaceAll("[,= ]", "\\\\$0"), column.values());
            } catch (InvalidInputException e) {
                absent.add(id);
                advice =
                        advice.isEmpty() ? e.getMessage() + ". Name a sensor's column with --sensor ID=COLUMN" : advice;
            }
        }
        if (columns.isEmpty()) {
            throw new InvalidInputException(advice);
        }
        if (!absent.isEmpty()) {
            terminal.error("warning: " + absent.size() + " of " + sensors.size() + " sensors will be stale: " + advice);
        }
        return columns;
    }

    private static double speed(@Nullable String text) {
        if (text == null) {
            return Double.POSITIVE_INFINITY;
        }
        if (!text.matches("\\d*\\.?\\d+") || Double.parseDouble(text) == 0) {
            throw new InvalidInputException("--speed must be a number above zero, not '" + text + "'");
        }
        return Double.parseDouble(text);
    }

    /** A log without dates is placed so that no row is sent before its time. */
    private static Instant start(Log log, @Nullable String text, double speed) {
        double lead = log.times()[log.rows() - 1] * Math.max(0, 1 - 1 / speed);
        Instant latest = Instant.now().minusNanos(nanos(lead)).truncatedTo(ChronoUnit.SECONDS);
        if (text == null) {
            return log.start().orElse(latest);
        }
        try {
            return text.equals("now") ? latest : OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            throw new InvalidInputException(
                    "--start must be now, or a time such as 2025-03-01T12:00:00Z, not '" + text + "'", e);
        }
    }

    private ExitStatus report(Log log, RemoteStream.Reply before, RemoteStream.Reply after) {
        Map<String, Long> counts = new LinkedHashMap<>();
        after.object("counts")
                .forEach((outcome, count) -> counts.put(
                        outcome.toString(), growth(before.object("counts").get(outcome), count)));
        counts.values().removeIf(count -> count == 0);
        String outcomes = counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
        progress.summarise("Sent " + log.rows() + " rows, which gave "
                + growth(before.body().get("frames"), after.body().get("frames")) + " frames. Readings: " + outcomes
                + ". Results: " + stream.resultsUrl());
        counts.keySet().removeAll(HARMLESS);
        List<String> kinds = after.each("problems", "outcome");
        for (int index = 0; index < kinds.size(); index++) {
            if (counts.containsKey(kinds.get(index))) {
                terminal.error(counts.get(kinds.get(index)) + " readings were not used (" + kinds.get(index) + "). "
                        + after.each("problems", "message").get(index));
            }
        }
        if (counts.containsKey("late")) {
            terminal.error("the stream is past this log's times. Replay it to a new stream, or move it with --start");
        }
        return counts.isEmpty() ? ExitStatus.ANSWERED : ExitStatus.BAD_INPUT;
    }

    private static long growth(@Nullable Object before, @Nullable Object after) {
        return Long.parseLong(Objects.toString(after, "0")) - Long.parseLong(Objects.toString(before, "0"));
    }
}
