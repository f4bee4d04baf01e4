package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Where in a box an input was observed.
 *
 * @param absent the samples that have no value; never changed
 * @param own the weights that the samples' noise gives them
 */
public record Coverage(Spectrum spectrum, Layout layout, BitSet absent, Weights own) {
    private record Key(Coverage coverage, double maxWavenumber) {}

    private static final double SET_UP_STEP = 1.15; // Between the wavenumbers that are set up; empirical
    private static final int MOST_STEPS = 60;
    private static final double NEAR_ENOUGH = 0.99;
    private static final SoftCache<Key, Overlaps> SET_UP = SoftCache.ofNumbers(Overlaps::numbers);

    public int count() {
        return layout.size() - absent.cardinality();
    }

    /** 0 for an absent sample and otherwise its own, halved for each wall that a grid's sample lies on. */
    double[] weights() {
        double[] weights = Arrays.copyOf(own.values(), layout.size());
        Arrays.fill(weights, own.values().length, weights.length, 1);
        clearAbsent(weights);
        for (int index = 0; layout instanceof Layout.Grid && index < spectrum.dimensions(); index++) {
            BoxAxis axis = spectrum.box().axis(index);
            double[] positions = axis.nodes() ? Positions.along(layout, index) : new double[0];
            for (int i = 0; i < positions.length; i++) {
                double fromWall = Math.min(positions[i] - axis.wall(), axis.wall() + axis.length() - positions[i]);
                weights[i] *= fromWall < axis.spacing() / 2 ? 0.5 : 1;
            }
        }
        return weights;
    }

    public void clearAbsent(double[] values) {
        for (int sample = absent.nextSetBit(0); sample >= 0; sample = absent.nextSetBit(sample + 1)) {
            values[sample] = 0;
        }
    }

    /** Values that are 0 where absent, times their weights. That is mostly the same array. */
    public double[] weighted(double[] values) {
        return isWeighted() ? Dense.product(values, weights()) : values;
    }

    /** Otherwise every sample that is present has the weight 1. */
    public boolean isWeighted() {
        return !own.isEven()
                || (layout instanceof Layout.Grid
                        && spectrum.box().axes().stream().anyMatch(BoxAxis::nodes));
    }

    /**
     * The mean weight of what a fit leaves of the samples, if it takes up so many degrees of freedom. It takes them from the
     * most precise first: a sample keeps 1/(1 + weight·v) of its own, where v is the fit's variance.
     */
    public double weightLeft(double used) {
        if (own.isEven()) {
            return 1;
        }
        double[] weights = weights();
        double variance = 0;
        // Newton's steps rise to the root, and at least double v while it is far.
        for (int step = 0; step < MOST_STEPS; step++) {
            double taken = 0;
            double slope = 0;
            for (double weight : weights) {
                double kept = 1 / (1 + weight * variance);
                taken += 1 - kept;
                slope += weight * kept * kept;
            }
            variance += (used - taken) / slope;
            if (taken > NEAR_ENOUGH * used) {
                break;
            }
        }
        return Math.min(used / variance / (count() - used), 1);
    }

    /** Whether the samples are a whole grid midway between like walls. */
    boolean isMirrored(int index) {
        if (!(layout instanceof Layout.Grid grid)
                || !absent.isEmpty()
                || !own.isEven()
                || !spectrum.isTrigonometric()) {
            return false;
        }
        BoxAxis axis = spectrum.box().axis(index);
        Layout.Axis line = grid.axes().get(index);
        int offset = axis.offsetOf(line);
        return axis.hasLikeWalls() && offset >= 0 && 2 * offset + line.count() == axis.count();
    }

    /** The weighted sums with each of {@code modes} of the field that coefficients of {@code band}, no wider, describe. */
    public double[] project(Modes lowest, double[] coefficients, Modes modes) {
        return projector(lowest, modes).apply(coefficients);
    }

    /** {@link #project} for many sets of coefficients. It holds the places, their weights and the modes there. */
    public UnaryOperator<double[]> projector(Modes lowest, Modes modes) {
        Optional<MomentOverlaps> moments = coarser(modes.maxWavenumber());
        Layout places = moments.<Layout>map(MomentOverlaps::grid).orElse(layout);
        double[] weights = moments.map(MomentOverlaps::quadrature).orElseGet(this::weights);
        Basis from = Basis.of(lowest, places);
        Basis onto = Basis.of(modes, places);
        return coefficients -> {
            double[] field = from.evaluate(coefficients);
            Dense.multiply(field, field.length, weights);
            return onto.project(field);
        };
    }

    /** The overlaps, if their own grid is a cheaper place than the samples to multiply by them. */
    Optional<MomentOverlaps> coarser(double maxWavenumber) {
        boolean cheaper = spectrum.isTrigonometric()
                && (layout instanceof Layout.Points
                        || 2
                                        * MomentOverlaps.doubled(spectrum.box(), maxWavenumber)
                                                .cells()
                                < layout.size());
        return cheaper && overlaps(maxWavenumber) instanceof MomentOverlaps moments
                ? Optional.of(moments)
                : Optional.empty();
    }

    /**
     * How the modes up to a wavenumber overlap on these samples. The wavenumber is rounded up, so that a stream's frames
     * share one set-up, and so that no result depends on what was cached.
     */
    Overlaps overlaps(double maxWavenumber) {
        double steps = Math.ceil(Math.log(Math.max(maxWavenumber / spectrum.fundamental(), 1)) / Math.log(SET_UP_STEP));
        return SET_UP.get(
                new Key(this, spectrum.fundamental() * Math.pow(SET_UP_STEP, steps)),
                key -> spectrum.isTrigonometric()
                        ? new MomentOverlaps(this, key.maxWavenumber())
                        : new SampleOverlaps(this, key.maxWavenumber()));
    }
}
