package io.farside.bench;

import io.farside.solver.Readings;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.SurfaceHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Thermocouple rigs that differ from what their users state. */
enum RoughLog {
    EXACT("Steel, 1 to 4 sensors, all as stated"),
    ONE_SENSOR("Steel, 1 sensor"),
    TWO_SENSORS("Steel, 2 sensors"),
    FOUR_SENSORS("Steel, 4 sensors"),
    FAR_BEHIND("Steel, 1 deep sensor, diffusivity ± 30 %"),
    DRIFT("Steel, 3 sensors that drift and read 1 % off"),
    DEAD_SENSOR("Steel, 2 sensors, and the first dies"),
    HOT_STEEL("Steel whose properties vary, 3 sensors"),
    SOIL("Soil that is drier near the top, 3 sensors"),
    MASONRY("Rendered brick, 3 sensors");

    private static final double DAY = 86_400;
    private static final double PLATE = 0.04;
    private static final int ROWS = 450;

    final String title;

    RoughLog(String title) {
        this.title = title;
    }

    /** How a log is taken. Depths are as stated, in millimetres. */
    private record Logging(double interval, int skipped, double noise, double... depths) {}

    DoubtAccuracy.Score score(Random random) {
        Map<String, String> options = new HashMap<>(Map.of("doubt", this == EXACT ? "none" : "typical"));
        return switch (this) {
            case SOIL -> score(soil(random, options), new Logging(3600, 240, 0.02, 100, 200, 400), options, random);
            case MASONRY -> score(masonry(random, options), new Logging(900, 300, 0.03, 60, 150, 240), options, random);
            default -> {
                double[] depths = switch (this) {
                    case EXACT -> Arrays.copyOf(new double[] {4, 9, 14, 20}, 1 + random.nextInt(4));
                    case ONE_SENSOR -> new double[] {5};
                    case FAR_BEHIND -> new double[] {15};
                    case TWO_SENSORS, DEAD_SENSOR -> new double[] {6, 15};
                    case FOUR_SENSORS -> new double[] {4, 8, 13, 20};
                    default -> new double[] {5, 11, 17};
                };
                if (depths.length == 1) {
                    options.putAll(Map.of("back", "insulated", "thickness", "" + PLATE));
                }
                yield score(
                        steel(random, options),
                        new Logging(0.25, 0, 0.05 * Math.pow(4, random.nextDouble()), depths),
                        options,
                        random);
            }
        };
    }

    /** A factor drawn from a doubt of this share. */
    private double off(Random random, double share) {
        return this == EXACT ? 1 : Math.exp(share * random.nextGaussian());
    }

    private RealSlab steel(Random random, Map<String, String> options) {
        options.put("diffusivity", this == FAR_BEHIND ? "7mm^2/s+-30%" : "7mm^2/s");
        double conductivity = 28 * off(random, this == FAR_BEHIND ? 0.3 : 0.1);
        FluxFamily[] families = FluxFamily.values();
        DoubleUnaryOperator heating = families[random.nextInt(families.length)].draw(random);
        double strength = this == HOT_STEEL ? 1e6 : 3e5;
        double slope = this == HOT_STEEL ? 5e-4 : 0;
        return new RealSlab(
                PLATE * off(random, 0.01),
                (x, u) -> conductivity * Math.exp(-slope * (u - 500)),
                (x, u) -> 4e6 * Math.exp(slope * (u - 500)),
                (time, u) -> strength * heating.applyAsDouble(time / (0.25 * ROWS)),
                (time, u) -> 0,
                500);
    }

    private static DoubleUnaryOperator weather(Random random, double daily) {
        double[] draws = random.doubles(4, 0, 2 * Math.PI).toArray();
        return time -> {
            double phase = 2 * Math.PI * time / DAY;
            return 12
                    + daily
                            * (1 + 0.4 * Math.sin(phase / 3.7 + draws[0]))
                            * (Math.sin(phase) + 0.3 * Math.sin(2 * phase + draws[1]))
                    + 4 * Math.sin(phase / 5.3 + draws[2])
                    + 3 * Math.sin(phase / 13 + draws[3]);
        };
    }

    private RealSlab soil(Random random, Map<String, String> options) {
        options.put("diffusivity", "0.5mm^2/s+-30%");
        double conductivity = 1.2 * off(random, 0.3);
        double dryness = 0.6 * random.nextDouble();
        DoubleUnaryOperator air = weather(random, 9);
        return new RealSlab(
                1.6,
                (x, u) -> conductivity * (1 - dryness * Math.exp(-x / 0.15)),
                (x, u) -> 2.2e6 * (1 - dryness / 2 * Math.exp(-x / 0.15)),
                (time, u) -> 20 * (air.applyAsDouble(time) - u),
                (time, u) -> 0,
                12);
    }

    private RealSlab masonry(Random random, Map<String, String> options) {
        options.put("diffusivity", "0.5mm^2/s+-20%");
        double[] courses = random.doubles(4).map(unused -> off(random, 0.1)).toArray();
        double conductivity = 0.8 * off(random, 0.2);
        DoubleUnaryOperator air = weather(random, 8);
        return new RealSlab(
                0.32,
                (x, u) -> conductivity * (x < 0.015 ? 0.7 : courses[(int) (x / 0.081)]),
                (x, u) -> 1.6e6,
                (time, u) -> 25 * (air.applyAsDouble(time) - u),
                (time, u) -> 8 * (20 + 1.5 * Math.sin(2 * Math.PI * time / DAY + 1) - u),
                16);
    }

    private DoubtAccuracy.Score score(RealSlab body, Logging logging, Map<String, String> options, Random random) {
        double doubt = this == EXACT ? 0 : 1;
        double[] places = DoubleStream.concat(
                        DoubleStream.of(0),
                        Arrays.stream(logging.depths)
                                .map(depth -> 1e-3 * (depth + 0.3 * doubt * random.nextGaussian())))
                .toArray();
        double[][] exact = body.temperatures(logging.interval, logging.skipped, ROWS, places);
        List<double[]> readings = new ArrayList<>();
        for (double[] truth : Arrays.asList(exact).subList(1, exact.length)) {
            double offset = doubt * random.nextGaussian();
            double drift = this == DRIFT ? random.nextGaussian() / ROWS : 0;
            double gain = this == DRIFT ? 0.01 * random.nextGaussian() : 0;
            readings.add(IntStream.range(0, ROWS)
                    .mapToDouble(row -> truth[row]
                            + gain * (truth[row] - truth[0])
                            + offset
                            + drift * row
                            + logging.noise * random.nextGaussian())
                    .toArray());
        }
        if (this == DEAD_SENSOR) {
            Arrays.fill(readings.get(0), 20 + random.nextInt(ROWS / 2), ROWS, Double.NaN);
        }
        options.put(
                "sensor",
                Arrays.stream(logging.depths)
                        .mapToObj(depth -> "T" + depth + "@" + depth + "mm")
                        .collect(Collectors.joining(",")));
        double[] times = IntStream.range(0, ROWS)
                .mapToDouble(row -> row * logging.interval)
                .toArray();
        return DoubtAccuracy.Score.of(options, exact[0], given -> {
            SurfaceHistory found = SidewaysHeat.parse(given).solve(new Readings(times, readings, 1));
            return new DoubtAccuracy.Answer(
                    found.temperature().values(),
                    found.temperature().deviations(),
                    found.summary().warnings());
        });
    }
}
