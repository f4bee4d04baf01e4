package io.farside.bench;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Kinds of hidden field. */
enum Family {
    /** Peaks with long tails. */
    LORENTZIANS,
    /** A wave whose frequency sweeps across the box. */
    CHIRP,
    /** Concentric ripples, whose spectrum is a ring. */
    RIPPLES,
    /** Grains, each of one value. */
    GRAINS,
    /** Pairs of opposite peaks, with no mean. */
    DIPOLES,
    /** A thin, curved ridge. */
    FILAMENT,
    /** Ramps that end in jumps. */
    SAWTOOTH,
    /** A single mode of the box. */
    ONE_MODE,
    /** A plume that rises steeply and trails off downstream. */
    PLUME,
    /** A hill cut into level terraces. */
    TERRACES,
    /** Two waves of unrelated lengths. */
    BEATS,
    /** Arches that meet in cusps. */
    ARCHES,
    /** Craters: a rim round a hollow. */
    CRATERS,
    /** Many small peaks of either sign. */
    SPECKLE;

    /** The solver's priors were set without these. Never tune against them, or the figures mean less. */
    boolean isHeldOut() {
        return compareTo(PLUME) >= 0;
    }

    private static double distance(double[] x, double[] centre) {
        double squares = 0;
        for (int axis = 0; axis < x.length; axis++) {
            squares += Math.pow(x[axis] - centre[axis], 2);
        }
        return Math.sqrt(squares);
    }

    private static double taper(double[] x) {
        return Arrays.stream(x).map(c -> Math.sin(Math.PI * c)).reduce(1, (a, b) -> a * b);
    }

    private static double sum(List<double[]> seeds, ToDoubleFunction<double[]> term) {
        return seeds.stream().mapToDouble(term).sum();
    }

    private static double bell(double x) {
        return Math.exp(-Math.pow(x, 2));
    }

    ToDoubleFunction<double[]> draw(Random random, boolean fixed) {
        // Each seed is three coordinates and a strength.
        List<double[]> seeds = Stream.generate(() -> random.doubles(4, 0.2, 0.8).toArray())
                .limit(this == GRAINS ? 7 : this == SPECKLE ? 14 : 3)
                .toList();
        double[] first = seeds.get(0);
        return switch (this) {
            case LORENTZIANS -> x -> taper(x) * sum(seeds, s -> s[3] / (1 + Math.pow(distance(x, s) / 0.06, 2)));
            case CHIRP -> x -> taper(x) * Math.sin(40 * first[3] * x[0] * x[0] + 5 * x[x.length - 1]);
            case RIPPLES -> x -> taper(x) * Math.cos((15 + 25 * first[3]) * distance(x, first));
            case GRAINS ->
                x -> taper(x)
                        * seeds.stream()
                                .min(Comparator.comparingDouble(s -> distance(x, s)))
                                .orElseThrow()[3];
            case DIPOLES -> x -> sum(seeds, s -> 20 * s[3] * (x[0] - s[0]) * bell(distance(x, s) / 0.09));
            case FILAMENT -> x -> taper(x) * bell((x[0] - first[0] - 0.12 * Math.sin(7 * x[x.length - 1])) / 0.04);
            case SAWTOOTH -> x -> taper(x) * ((2 + 2 * first[3]) * x[0] % 1);
            case PLUME ->
                x -> {
                    double downstream = Math.max(0, x[0] - first[0] / 2) / 0.12;
                    return taper(x)
                            * downstream
                            * downstream
                            * Math.exp(-downstream - Math.pow((x[x.length - 1] - first[1]) / 0.3, 2));
                };
            case TERRACES -> x -> Math.floor(4.5 * bell(distance(x, first) / 0.25)) * taper(x);
            case BEATS ->
                x -> taper(x)
                        * (Math.sin(25 * first[0] * x[0] + 6 * x[x.length - 1])
                                + first[3] * Math.cos(31 * first[1] * x[x.length - 1] + 9 * x[0]));
            case ARCHES -> x -> taper(x) * Math.abs(Math.sin((5 + 10 * first[3]) * distance(x, first)));
            case CRATERS ->
                x -> sum(seeds, s -> s[3] * (2 * Math.pow(distance(x, s) / 0.1, 2) - 1) * bell(distance(x, s) / 0.1));
            case SPECKLE -> x -> sum(seeds, s -> (s[3] - 0.45) * bell(distance(x, s) / 0.07));
            case ONE_MODE ->
                x -> {
                    double product = 1;
                    for (int axis = 0; axis < x.length; axis++) {
                        double phase = Math.floor(7 * first[axis]) * Math.PI * x[axis];
                        product *= fixed ? Math.sin(phase) : Math.cos(phase);
                    }
                    return product;
                };
        };
    }
}
