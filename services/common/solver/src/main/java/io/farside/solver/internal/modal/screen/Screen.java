package io.farside.solver.internal.modal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Finds spikes and stuck samples. A sample is dropped only if it stands far out from its neighbours and is sharper than
 * the physics allows: whatever reaches the sensors has been blurred, so a real peak lifts the samples beside it too.
 */
public final class Screen {
    private static final double SPIKE = 7; // Standard deviations, which normal noise passes once in 4e11
    private static final int BLUR_POINTS = 512; // For its integral, over four waves of the cosine

    /** With less blur than this, a real feature can be a single sample wide. */
    private static final double LEAST_BLUR = 0.02;

    /** With less, the gain leaves even the finest modes strong, and signal there looks like noise. */
    private static final double HARDLY_BLURRED = 0.3;

    /** With more, no real field has a jump or a kink. */
    private static final double WELL_BLURRED = 0.6;

    /** More suspects than this share mean a rough field, in which spikes cannot be told. */
    private static final double MOST_SUSPECTS = 0.4;

    // The values of these are empirical.
    private static final int SPARE_SUSPECTS = 8; // Beyond that share, so that a short line can have a spike
    private static final double ROUNDING = 1e-9; // Of the values' size
    private static final double NOTICEABLE = 3; // Times the noise; less is not worth a trimmed fit
    private static final double POINT_LIKE = 3; // Mean noise over robust noise, where a few samples make it
    private static final int SHORTEST_STUCK_RUN = 3; // Two neighbours are often equal by chance
    private static final double JUMP_OVER_NOISE = 20; // A stuck run ends in a step this far above the noise,
    private static final double JUMP_OVER_SLOPE = 6; // and above the next step
    private static final double HIGHER_PEAK = 1.5; // A neighbour this much higher makes a sample its flank
    private static final double ADJACENT = 1.1; // In cells, just over 1
    private static final double DIAGONAL = 1.8; // In cells, just over √3

    /**
     * A screened input.
     *
     * @param kept the input, with NaN for what was dropped
     * @param quantum the step between the values that the sensor can report, or 0
     * @param noise a sample's noise, as the differences between most neighbours show it
     * @param pointLike whether the field has features a single sample wide, which would pass for noise in a spectrum
     * @param suspect a sample that stands far out from all others, but was kept because it could be real
     * @param clipped those of the dropped samples that lay at an end of the sensor's range
     * @param deviations the noise of each sample, if it grows with the signal
     */
    public record Result(
            Samples kept,
            BitSet dropped,
            double quantum,
            double noise,
            boolean pointLike,
            OptionalInt suspect,
            List<Clipped> clipped,
            Optional<double[]> deviations) {
        public static Result asGiven(Samples input) {
            return new Result(input, new BitSet(), 0, 0, false, OptionalInt.empty(), List.of(), Optional.empty());
        }
    }

    /** The samples at the {@code top} or the bottom of a sensor's range, which ends at {@code level}. */
    public record Clipped(BitSet samples, double level, boolean top) {}

    private record Suspect(int sample, double size) {}

    private record Reach(Problem problem, double spacing) {}

    private static final SoftCache<Reach, Double> BLURS = new SoftCache<>(256);

    /** Shared with the caller until the first is dropped. */
    private double[] values;

    /** Below this, noise is taken for rounding. */
    private final double faintest;

    private final Layout layout;
    private final Problem problem;
    private final Neighbours neighbours;
    private final double blurOnGrid;
    private final BitSet dropped = new BitSet();

    private Screen(double[] values, double faintest, Layout layout, Problem problem) {
        this.values = values;
        this.faintest = faintest;
        this.layout = layout;
        this.problem = problem;
        neighbours = new Neighbours(layout);
        blurOnGrid = layout instanceof Layout.Grid grid ? blur(grid) : 0;
    }

    /**
     * Screens an input; the primary one is that which the hidden field reaches through the gain.
     *
     * @param stated the standard deviation of each sample's noise, or empty
     */
    public static Result of(Samples input, double[] stated, Layout layout, Problem problem, boolean primary) {
        double[] given = input.values();
        double typical = Roughness.typicalSize(given);
        Samples relative = input.over(typical);
        double unit = typical * relative.factor();
        Screen screen = new Screen(relative.values(), ROUNDING / relative.factor(), layout, problem);
        boolean smooth = primary && problem.smoothsJumps();
        Roughness whole = Roughness.of(screen.values, layout, screen.neighbours);
        List<Clipped> clipped = new ArrayList<>(smooth ? screen.dropClipped(relative, unit, whole) : List.of());
        Roughness roughness = clipped.isEmpty() ? whole : Roughness.of(screen.values, layout, screen.neighbours);
        int before = screen.dropped.cardinality();
        if (smooth && layout instanceof Layout.Grid grid) {
            screen.dropStuckRuns(grid, roughness);
        }
        if (roughness.suspects().cardinality() <= MOST_SUSPECTS * given.length + SPARE_SUSPECTS) {
            screen.dropSpikes(roughness, Dense.scaled(stated, 1 / unit));
        }
        if (smooth && screen.dropped.cardinality() > before) {
            // A code for a dead pixel can lie beyond the end of the range, and hide it.
            clipped.addAll(screen.dropClipped(Samples.of(screen.values), unit, roughness));
        }
        // Sensors far apart cannot vouch for each other, but a dead one reads exactly zero.
        OptionalInt loner = Extremes.loner(screen.values);
        if (loner.isPresent() && given[loner.getAsInt()] == 0) {
            screen.drop(loner.getAsInt());
            loner = OptionalInt.empty();
        }
        boolean pointLike = screen.dropped.isEmpty()
                && screen.blurOnGrid < HARDLY_BLURRED
                && roughness.noise() * POINT_LIKE < roughness.meanNoise();
        return new Result(
                input.without(screen.dropped),
                screen.dropped,
                roughness.quantum() * unit,
                roughness.noise() * unit,
                pointLike,
                loner,
                clipped,
                smooth && stated.length == 0
                        ? screen.growingNoise(roughness).map(own -> Dense.scaled(own, unit))
                        : Optional.empty());
    }

    private List<Clipped> dropClipped(Samples present, double unit, Roughness roughness) {
        if (!(layout instanceof Layout.Grid grid)) {
            return List.of();
        }
        List<Clipped> found = new ArrayList<>();
        boolean blurred = blurOnGrid >= WELL_BLURRED;
        for (boolean top : new boolean[] {true, false}) {
            double level = top ? present.highest() : present.lowest();
            BitSet end = (top ? present.atHighest() : present.atLowest()) >= Clipping.FEWEST
                    ? Clipping.of(values, level, top, grid, neighbours, blurred)
                    : new BitSet();
            if (!end.isEmpty()) {
                found.add(new Clipped(end, level * unit, top));
            } else if (blurred) {
                QuietEnd.around(level, values, grid.shape(), roughness)
                        .map(quiet -> new Clipped(
                                Clipping.of(values, quiet, top, grid, neighbours), quiet.level() * unit, top))
                        .filter(uneven -> !uneven.samples().isEmpty())
                        .ifPresent(found::add);
            }
        }
        found.forEach(end -> end.samples().stream().forEach(this::drop));
        return found;
    }

    /** Only where the blur leaves the finest detail to the noise. */
    private Optional<double[]> growingNoise(Roughness roughness) {
        Optional<NoiseGrowth> growth = Optional.empty();
        if (layout instanceof Layout.Grid grid) {
            if (blurOnGrid >= WELL_BLURRED && NoiseGrowth.mayShow(values, grid.shape()[grid.dimensions() - 1])) {
                growth = Optional.of(NoiseGrowth.onGrid(values, grid.shape()));
            }
        } else if (BLURS.get(new Reach(problem, neighbours.spacing()), reach -> blur(reach.spacing()))
                >= WELL_BLURRED) {
            growth = roughness.growth();
        }
        return growth.flatMap(found -> found.deviations(values, roughness.quantum()));
    }

    private void drop(int sample) {
        values = dropped.isEmpty() ? values.clone() : values;
        dropped.set(sample);
        values[sample] = Double.NaN;
    }

    private double blur(Layout.Grid grid) {
        double spacing =
                grid.axes().stream().mapToDouble(Layout.Axis::spacing).max().orElseThrow();
        return BLURS.get(new Reach(problem, spacing), reach -> blur(spacing));
    }

    /** How high a point source lifts a sample this far away, relative to the one above it. */
    private double blur(double distance) {
        double sum = 0;
        double beside = 0;
        for (int i = 0; i < BLUR_POINTS; i++) {
            double phase = 8 * Math.PI * (i + 0.5) / BLUR_POINTS;
            double gain = problem.envelope(phase / Math.max(distance, Double.MIN_NORMAL));
            sum += gain;
            beside += gain * Math.cos(phase);
        }
        return beside / sum;
    }

    /** A patch of one value that ends in a jump is a dead area, or a code such as -9999. */
    private void dropStuckRuns(Layout.Grid grid, Roughness roughness) {
        if (roughness.suspects().isEmpty() || blurOnGrid < WELL_BLURRED) {
            return;
        }
        int[] shape = grid.shape();
        BitSet stuck = new BitSet();
        for (int axis = 0; axis < shape.length; axis++) {
            int stride = Positions.stride(shape, axis);
            int count = shape[axis];
            roughness.suspects().stream().forEach(sample -> {
                markRun(sample, stride, count - 1 - sample / stride % count, count, roughness.noise(), stuck);
                markRun(sample, -stride, sample / stride % count, count, roughness.noise(), stuck);
            });
        }
        stuck.stream().forEach(this::drop);
    }

    private void markRun(int sample, int step, int ahead, int count, double noise, BitSet stuck) {
        int length = 1;
        while (length <= ahead && values[sample + length * step] == values[sample]) {
            length++;
        }
        if (length >= SHORTEST_STUCK_RUN && count - 1 - ahead >= 2) {
            double jump = Math.abs(values[sample - step] - values[sample]);
            double onward = Math.abs(values[sample - 2 * step] - values[sample - step]);
            boolean cutOff = jump > JUMP_OVER_NOISE * noise && onward > 0 && jump > JUMP_OVER_SLOPE * onward;
            for (int i = 0; cutOff && i < length; i++) {
                stuck.set(sample + i * step);
            }
        }
    }

    /** The largest go first, so that a real peak can vouch for its flanks. */
    private void dropSpikes(Roughness roughness, double[] stated) {
        List<Suspect> suspects = new ArrayList<>();
        roughness.suspects().stream()
                .forEach(sample -> noticeable(sample, roughness.noise())
                        .filter(fit -> !fit.isCalm(roughness.noise()))
                        .ifPresent(fit -> suspects.add(new Suspect(sample, Math.abs(fit.excess()) / fit.spread()))));
        suspects.sort(Comparator.comparingDouble(Suspect::size).reversed());
        for (Suspect suspect : suspects) {
            int sample = suspect.sample();
            if (noticeable(sample, roughness.noise()).isPresent()) {
                LocalFit fit = LocalFit.around(sample, values, neighbours, true).orElseThrow();
                double noise = Math.max(
                        Math.max(fit.scatter(), roughness.noise()), stated.length == 0 ? faintest : stated[sample]);
                if (Math.abs(fit.excess()) > SPIKE * noise * fit.spread() && isTooSharp(sample, fit, noise)) {
                    drop(sample);
                }
            }
        }
    }

    private Optional<LocalFit> noticeable(int sample, double noise) {
        return Double.isNaN(values[sample])
                ? Optional.empty()
                : LocalFit.around(sample, values, neighbours, false)
                        .filter(fit -> Math.abs(fit.excess()) > NOTICEABLE * noise);
    }

    /**
     * A source half a sample off centre still lifts its far neighbour by the square of the blur. The flank of a higher
     * peak that was kept is as real as that peak.
     */
    private boolean isTooSharp(int sample, LocalFit fit, double noise) {
        double height = Math.abs(fit.excess());
        boolean onGrid = layout instanceof Layout.Grid;
        boolean sharp = false;
        for (int i = 0; i < fit.neighbours().length; i++) {
            double distance = neighbours.distance(sample, fit.neighbours()[i]);
            double lift = Math.signum(fit.excess()) * fit.residuals()[i];
            if (lift > HIGHER_PEAK * height && (onGrid ? distance < DIAGONAL : i < 4 * layout.dimensions())) {
                return false;
            }
            if (onGrid ? distance < ADJACENT : i < 2 * layout.dimensions()) {
                double blur = onGrid ? blurOnGrid : blur(distance);
                sharp |= blur > LEAST_BLUR && lift + 2 * noise < blur * blur / 2 * height;
            }
        }
        return sharp;
    }
}
