package io.farside.up;

import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A rod with a warm spot and a row of noisy sensors, t0 to t15. Its grace is so long that only a flush ends it. */
final class Rod {
    static final int SENSORS = 16;

    /** Yesterday, in seconds since 1970. */
    static final long START = Instant.now().getEpochSecond() / 3600 * 3600 - 86_400;

    private Rod() {}

    static String definition(String more) {
        return """
                problem: backward-heat
                diffusivity: 4mm^2/s
                time: 2s
                edges: insulated
                window: 10min
                sensors:
                """
                + IntStream.range(0, SENSORS)
                        .mapToObj(sensor -> "  - {id: t" + sensor + ", position: " + 2 * sensor + "mm}\n")
                        .collect(Collectors.joining())
                + more;
    }

    static double value(int sensor, int window) {
        return 20
                + 5 * Math.exp(-Math.pow((sensor - 6) / 4.0, 2))
                + 0.02 * new SplittableRandom(100L * window + sensor).nextGaussian();
    }

    static long time(int window) {
        return START + 600L * window;
    }

    static String frameId(int window) {
        return Instant.ofEpochSecond(time(window)).toString();
    }

    static String log(int rows) {
        StringBuilder text = new StringBuilder("time");
        IntStream.range(0, SENSORS).forEach(sensor -> text.append(",t").append(sensor));
        for (int row = 0; row < rows; row++) {
            text.append('\n').append(frameId(row));
            for (int sensor = 0; sensor < SENSORS; sensor++) {
                text.append(',').append(value(sensor, row));
            }
        }
        return text.toString();
    }
}
