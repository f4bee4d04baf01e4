package io.farside.bench;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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
    SPECKLE,
    /** Three small hot spots on a plain. */
    SPOTS,
    /** Three discs with sharp rims, which may overlap. */
    DISCS,
    /** Equally rough everywhere, at every scale. */
    ROUGH,
    /** Two flat-topped hot spots, of unlike sizes and drawn out along a slant, on a warm slope. */
    BLISTERS,
    /** A narrow seam that runs part of the way across at any angle, with a wide halo. */
    WELD,
    /** Rectangular parts at their own levels, on a gently warm board. */
    BOARD,
    /** A few broad swells and hollows. */
    SWELLS,
    /** A streaky texture, finer across its grain than along it. */
    STREAKS,
    /** A ragged patch, a hot spot and a faint texture together. */
    CORROSION;

    /** The solver was developed without these. Never tune against them, or the figures mean less. */
    private boolean isHeldOut() {
        return compareTo(BLISTERS) >= 0;
    }

    static List<Family> those(boolean heldOut) {
        return Arrays.stream(values())
                .filter(family -> family.isHeldOut() == heldOut)
                .toList();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static double distance(double[] x, double[] centre) {
        double squares = 0;
        for (int axis = 0; axis < x.length; axis++) {
            squares += Math.pow(x[axis] - centre[axis], 2);
        }
        return Math.sqrt(squares);
    }

    private static double taper(double[] x) {
        double product = 1;
        for (double coordinate : x) {
            product *= Math.sin(Math.PI * coordinate);
        }
        return product;
    }

    private static double sum(List<double[]> seeds, ToDoubleFunction<double[]> term) {
        return seeds.stream().mapToDouble(term).sum();
    }

    private static double bell(double x) {
        return Math.exp(-Math.pow(x, 2));
    }

    /** How far a place lies from a seed along a direction in the plane of the first and last axes, which the seed gives. */
    private static double slant(double[] x, double[] seed, double turn) {
        double angle = 10 * seed[3] + turn;
        int last = x.length - 1;
        return last == 0
                ? (x[0] - seed[0]) * Math.cos(turn)
                : (x[0] - seed[0]) * Math.cos(angle) + (x[last] - seed[last]) * Math.sin(angle);
    }

    /**
     * Plane waves whose wavenumbers are spread evenly in their logarithm, with a root mean square near 1.
     *
     * @param fall the power of the wavenumber by which their heights fall
     * @param stretch how many times longer features are along the first of several axes
     */
    private static ToDoubleFunction<double[]> waves(
            Random random, int count, double lowest, double highest, double fall, double stretch) {
        double[][] waves = new double[count][];
        double squares = 0;
        for (int i = 0; i < count; i++) {
            double k = lowest * Math.pow(highest / lowest, (i + random.nextDouble()) / count);
            double height = Math.pow(k, -fall);
            waves[i] = new double[] {
                random.nextGaussian(), random.nextGaussian(), random.nextGaussian(), k, height, random.nextDouble()
            };
            squares += height * height / 2;
        }
        double size = Math.sqrt(squares);
        return x -> {
            double sum = 0;
            for (double[] wave : waves) {
                double along = 0;
                double length = 0;
                for (int axis = 0; axis < x.length; axis++) {
                    along += wave[axis] * x[axis] / (axis == 0 && x.length > 1 ? stretch : 1);
                    length += wave[axis] * wave[axis];
                }
                sum += wave[4] * Math.cos(wave[3] * along / Math.sqrt(length) + 2 * Math.PI * wave[5]);
            }
            return sum / size;
        };
    }

    private static ToDoubleFunction<double[]> tapered(ToDoubleFunction<double[]> field) {
        return x -> taper(x) * field.applyAsDouble(x);
    }

    private static double blister(double[] x, double[] seed, double radius) {
        double squares = Math.pow(distance(x, seed), 2) - 0.6 * Math.pow(slant(x, seed, 0), 2);
        return Math.exp(-Math.pow(squares / (radius * radius), 1.5));
    }

    private static boolean isInPart(double[] x, double[] seed) {
        return IntStream.range(0, x.length).allMatch(axis -> Math.abs(x[axis] - seed[axis]) < 0.2 * seed[3 - axis]);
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
            case SPOTS -> x -> sum(seeds, s -> (0.3 + s[3]) * bell(distance(x, s) / (0.02 + 0.04 * s[2])));
            case DISCS -> x -> sum(seeds, s -> distance(x, s) < 0.05 + 0.15 * s[2] ? s[3] : 0);
            case ROUGH -> tapered(waves(random, 48, 4, 150, 0.75, 1));
            case BLISTERS ->
                x -> 0.4 * taper(x) * (0.5 + x[0]) + blister(x, first, 0.035) + 0.6 * blister(x, seeds.get(1), 0.08);
            case WELD ->
                tapered(x -> {
                    double across = slant(x, first, 0);
                    return (Math.exp(-Math.abs(across) / 0.025) + 0.25 * bell(across / 0.15))
                            * bell(Math.pow(slant(x, first, Math.PI / 2) / 0.3, 3));
                });
            case BOARD -> x -> 0.3 * taper(x) + sum(seeds, s -> isInPart(x, s) ? s[3] : 0);
            case SWELLS -> tapered(waves(random, 6, 3, 16, 0.5, 1));
            case STREAKS -> tapered(waves(random, 24, 8, 70, 0.4, 4));
            case CORROSION -> {
                ToDoubleFunction<double[]> texture = waves(random, 12, 10, 50, 0.5, 1);
                yield x -> {
                    double local = texture.applyAsDouble(x);
                    return 0.5 / (1 + Math.exp((distance(x, first) - 0.15 - 0.025 * local) / 0.006))
                            + bell(distance(x, seeds.get(1)) / 0.045)
                            + 0.06 * taper(x) * local;
                };
            }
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
