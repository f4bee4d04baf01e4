package io.farside.solver.internal.sideways.series;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes temperatures to numbers near 0 and 1, so that no result depends on their unit. */
public record TemperatureScaling(double reference, double scale) {
    private static final double SMALLEST = 1e-200; // Dividing by less could overflow

    public static TemperatureScaling of(TimeBins bins) {
        double[] values = IntStream.range(0, bins.counts().length)
                .boxed()
                .flatMapToDouble(sensor -> IntStream.range(0, bins.size())
                        .filter(bin -> bins.counts()[sensor][bin] > 0)
                        .mapToDouble(bin -> bins.means()[sensor][bin]))
                .toArray();
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        return new TemperatureScaling(values[0], largest > SMALLEST ? largest : 1);
    }

    public double inward(double temperature) {
        return (temperature - reference) / scale;
    }
}
