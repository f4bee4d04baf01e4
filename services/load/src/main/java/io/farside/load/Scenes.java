package io.farside.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Definitions, and noisy data for them that depends only on the random numbers given. */
public final class Scenes {
    public static final String PLATE = """
            problem: backward-heat
            diffusivity: 4mm^2/s
            time: 2s
            edges: insulated
            """;

    private Scenes() {}

    /** A warm spot on a plate, row by row. */
    public static double[] spot(int rows, int columns, SplittableRandom noise) {
        double[] values = new double[rows * columns];
        for (int index = 0; index < values.length; index++) {
            int row = index / columns;
            double distance = Math.hypot(row - (rows - 1) / 3.0, index % columns - columns / 2.0) / (6 + columns / 8.0);
            values[index] = 20 + 5 * Math.exp(-distance * distance) + 0.02 * noise.nextGaussian();
        }
        return values;
    }

    public static byte[] csv(int rows, int columns, SplittableRandom noise) {
        double[] values = spot(rows, columns, noise);
        StringBuilder text = new StringBuilder();
        for (int index = 0; index < values.length; index++) {
            text.append((float) values[index]).append((index + 1) % columns == 0 ? '\n' : ',');
        }
        return text.toString().getBytes(UTF_8);
    }

    /** The keys for a row of sensors, t0 and on, a millimetre apart, with windows of a second. */
    public static String sensors(int count) {
        return IntStream.range(0, count)
                .mapToObj(sensor -> "  - {id: t" + sensor + ", position: " + sensor + "mm}\n")
                .collect(Collectors.joining("", "window: 1s\nsensors:\n", ""));
    }

    /** One reading of each of those sensors. */
    public static String line(int sensors, SplittableRandom noise, long epochSecond) {
        double[] values = spot(1, sensors, noise);
        return IntStream.range(0, values.length)
                .mapToObj(sensor -> "t" + sensor + "=" + (float) values[sensor])
                .collect(Collectors.joining(",", "rod ", " " + epochSecond + "\n"));
    }
}
