package io.farside.solver.internal.sideways;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes temperatures to numbers near 0 and 1, so that no result depends on their unit. */
public record Gauge(double reference, double scale) {
    static Gauge of(Bins bins) {
        double[] values = IntStream.range(0, bins.counts().length)
                .boxed()
                .flatMapToDouble(sensor -> IntStream.range(0, bins.size())
                        .filter(bin -> bins.counts()[sensor][bin] > 0)
                        .mapToDouble(bin -> bins.means()[sensor][bin]))
                .toArray();
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        return new Gauge(values[0], largest > 1e-200 ? largest : 1);
    }

    double inward(double temperature) {
        return (temperature - reference) / scale;
    }
}
