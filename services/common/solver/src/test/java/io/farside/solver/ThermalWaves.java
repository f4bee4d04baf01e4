package io.farside.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Exact temperatures in a steel wall whose surface follows a few sine waves. They have run for ever, so the wall is far
 * from rest when a log begins.
 *
 * @param echo how the back reflects: 1 if it is insulated, -1 if it is held at the ambient, 0 if there is none
 */
record ThermalWaves(double echo, double loss) {
    static final double DIFFUSIVITY = 12e-6;
    static final double CONDUCTIVITY = 45;
    static final double THICKNESS = 0.03;
    static final double AMBIENT = 20;

    private static final double[] PERIODS = {170, 61, 23};
    private static final double[] AMPLITUDES = {30, 12, 5};

    double[] temperature(double depth, double[] times) {
        return Arrays.stream(times)
                .map(time -> AMBIENT + sum(depth, time, false))
                .toArray();
    }

    double[] flux(double[] times) {
        return Arrays.stream(times)
                .map(time -> CONDUCTIVITY * sum(0, time, true))
                .toArray();
    }

    private double sum(double depth, double time, boolean descent) {
        double sum = 0;
        for (int i = 0; i < PERIODS.length; i++) {
            double frequency = 2 * Math.PI / PERIODS[i];
            Complex k = new Complex(loss, frequency).divide(DIFFUSIVITY).sqrt();
            Complex going = k.multiply(-depth).exp();
            Complex coming = k.multiply(depth - 2 * THICKNESS).exp().multiply(echo);
            Complex shape = descent ? going.subtract(coming).multiply(k) : going.add(coming);
            Complex surface = k.multiply(-2 * THICKNESS).exp().multiply(echo).add(1);
            sum += AMPLITUDES[i]
                    * shape.divide(surface)
                            .multiply(new Complex(0, frequency * time + i).exp())
                            .getReal();
        }
        return sum;
    }

    /** Depths are in millimetres. */
    Readings readings(double[] times, double noise, long seed, int... depths) {
        Random random = new Random(seed);
        return new Readings(
                times,
                Arrays.stream(depths)
                        .mapToObj(depth -> Arrays.stream(temperature(depth / 1e3, times))
                                .map(value -> value + noise * random.nextGaussian())
                                .toArray())
                        .toList(),
                1);
    }

    /** {@code more} holds options as NAME=VALUE with spaces between. */
    static SidewaysHeat problem(String more, int... depths) {
        Map<String, String> options = new HashMap<>(Map.of(
                "diffusivity",
                "12mm^2/s",
                "conductivity",
                "45W/m/K",
                "sensor",
                Arrays.stream(depths)
                        .mapToObj(depth -> "T" + depth + "@" + depth + "mm")
                        .collect(Collectors.joining(","))));
        Arrays.stream(more.split(" ", -1))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> options.put(pair[0], pair[1]));
        return SidewaysHeat.parse(options);
    }

    static double[] evenly(int rows, double interval) {
        return IntStream.range(0, rows).mapToDouble(row -> row * interval).toArray();
    }

    static double error(SurfaceHistory.Curve curve, double[] truth, int from) {
        return Math.sqrt(IntStream.range(from, truth.length)
                .mapToDouble(row -> Math.pow(curve.values()[row] - truth[row], 2))
                .average()
                .orElseThrow());
    }

    /** The share of the truth that lies within two standard deviations. */
    static double covered(SurfaceHistory.Curve curve, double[] truth, int from) {
        return IntStream.range(from, truth.length)
                        .filter(row -> Math.abs(curve.values()[row] - truth[row]) <= 2 * curve.deviations()[row])
                        .count()
                / (double) (truth.length - from);
    }
}
