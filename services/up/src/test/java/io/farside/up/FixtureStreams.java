package io.farside.up;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The streams that take frames in a fixture: one for each problem and kind of body, as small as they can be. */
final class FixtureStreams {
    private static final String CAUCHY = "problem: cauchy\ndepth: 2mm\ninsulated: true\n";
    private static final int ROWS = 12;
    private static final int COLUMNS = 16;
    private static final int SIDE = 40;
    private static final int LOG_ROWS = 80;

    static final Map<String, String> DEFINITIONS = Map.ofEntries(
            Map.entry(
                    "plate",
                    Plates.DEFINITION
                            + "probes: [{name: Hot ° spot, statistic: max, above: 0.5}]\noutput: {kafka: true}\n"),
            Map.entry("open", Plates.DEFINITION.replace("insulated", "open")),
            Map.entry("masked", Plates.DEFINITION + "modes: 60\n"),
            Map.entry("wall", CAUCHY + "spacing: 1mm\nedges: insulated\n"),
            Map.entry("pipe", CAUCHY + "outerRadius: 20mm\n"),
            Map.entry("membrane", "problem: wave\nspeed: 1\ntime: 2ms\nspacing: 1mm\nedges: insulated\n"),
            Map.entry("die", """
            problem: sideways-heat
            sensor: [TC1@6mm, TC2@15mm]
            diffusivity: 7mm^2/s
            conductivity: 28
            probes: [{name: Face, above: 70}]
            """),
            Map.entry(
                    "furnace",
                    "problem: cauchy\nlayer: 2mm:1+-5%\nconvection: 90\nambient: -1\nspacing: 1mm\ndoubt: typical\n"),
            Map.entry(
                    "gauged",
                    "problem: cauchy\ndepth: 2mm\nconductivity: 1+-20%\nmeasuredFlux: true\nspacing: 1mm\nedges: insulated\n"),
            Map.entry("refined", """
            problem: sideways-heat
            sensor: [TC1@6mm+-0.2mm, TC2@15mm]
            diffusivity: 8mm^2/s+-30%
            back: deep
            calibration: 0.2
            """),
            Map.entry("spotted", Plates.DEFINITION + "probes: [{name: Tip, statistic: max, above: 2}]\n"),
            Map.entry("clipped", Plates.DEFINITION),
            Map.entry("survey", "problem: cauchy\ndecaying: true\ntoHeight: 0\nspacing: 1mm\n"));

    private FixtureStreams() {}

    static Map<String, String> parts(String stream, int frame) throws IOException {
        String plate = Plates.csv(ROWS, COLUMNS, frame);
        return switch (stream) {
            case "masked" -> Map.of("later", plate, "mask", mask());
            case "gauged" -> Map.of("value", plate, "flux", Plates.csv(ROWS, COLUMNS, frame + 100));
            case "wall", "furnace" -> Map.of("value", plate);
            case "pipe" -> Map.of("value", Plates.csv(1, 48, frame));
            case "membrane" -> Map.of("first", plate, "second", Plates.csv(ROWS, COLUMNS, frame + 100));
            case "die", "refined" -> Map.of("log", log(frame));
            case "spotted" -> Map.of("later", spot(frame, 1));
            case "clipped" ->
                Map.of("later", spot(frame, 0.7), "sd", table(SIDE, SIDE, (row, column) -> 0.002 + 1e-4 * row));
            case "survey" -> Map.of("value", plate, "height", table(ROWS, COLUMNS, (row, column) -> 1e-3 + 2e-5 * row));
            default -> Map.of("later", plate);
        };
    }

    /** One narrow enough to be sharpened, from a camera that reads no higher than {@code most}. */
    private static String spot(int frame, double most) {
        Random noise = new Random(frame);
        return table(
                SIDE,
                SIDE,
                (row, column) -> Math.min(
                        most,
                        0.9 * Math.exp(-Math.pow(Math.hypot(row - 14, column - 18) / 6.2, 2))
                                + 0.002 * noise.nextGaussian()));
    }

    private static String table(int rows, int columns, DoubleBinaryOperator value) {
        return IntStream.range(0, rows)
                .mapToObj(row -> IntStream.range(0, columns)
                        .mapToObj(column -> String.format(Locale.ROOT, "%.5f", value.applyAsDouble(row, column)))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
    }

    private static String mask() {
        return IntStream.range(0, ROWS)
                .mapToObj(row -> row < 8 ? "1,".repeat(COLUMNS - 1) + "1" : "1,".repeat(10) + "0,".repeat(5) + "0")
                .collect(Collectors.joining("\n"));
    }

    private static String log(int part) throws IOException {
        List<String> lines = Files.readAllLines(Path.of("../../examples/sideways-heat/log.csv"));
        return lines.get(0) + "\n" + String.join("\n", lines.subList(1 + part * LOG_ROWS, 1 + (part + 1) * LOG_ROWS));
    }
}
