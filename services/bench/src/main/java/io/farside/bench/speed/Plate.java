package io.farside.bench.speed;

import io.farside.solver.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Noisy frames of two warm spots that have spread for a time of 0.001, on a plate of width 1. */
final class Plate {
    private static final double SPREAD = 4 * 0.001;

    private Plate() {}

    /** From such as 480x640. */
    static int[] shape(String text) {
        return Arrays.stream(text.split("x")).mapToInt(Integer::parseInt).toArray();
    }

    static Map<String, String> options(int[] shape, String edges) {
        return new HashMap<>(Map.of(
                "diffusivity",
                "1",
                "time",
                "0.001",
                "spacing",
                Double.toString(1.0 / shape[1]),
                "edges",
                edges,
                "prior",
                "uniform"));
    }

    /** The same pixels are dead in every frame. */
    static Map<String, Field> frame(int[] shape, double deadShare, Random noise) {
        Random dead = new Random(0);
        double[] values = new double[shape[0] * shape[1]];
        for (int i = 0; i < values.length; i++) {
            int row = i / shape[1];
            double x = (i % shape[1] + 0.5) / shape[1];
            double y = (row + 0.5) / shape[1];
            values[i] = dead.nextDouble() < deadShare
                    ? Double.NaN
                    : spot(x - 0.3, y - 0.3, 0.004) + spot(x - 0.7, y - 0.45, 0.003) + 0.005 * noise.nextGaussian();
        }
        return Map.of("later", Field.ofShape(values, shape));
    }

    private static double spot(double x, double y, double squaredWidth) {
        return squaredWidth / (squaredWidth + SPREAD) * Math.exp(-(x * x + y * y) / (squaredWidth + SPREAD));
    }
}
