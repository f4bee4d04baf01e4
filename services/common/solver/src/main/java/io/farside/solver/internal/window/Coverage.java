package io.farside.solver.internal.window;

import io.farside.solver.Layout;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.SoftCache;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Where in a box an input was observed.
 *
 * @param absent the samples that have no value; never changed
 */
public record Coverage(Spectrum spectrum, Layout layout, BitSet absent) {
    private record Key(Coverage coverage, double limit) {}

    private static final SoftCache<Key, Overlaps> SET_UP = new SoftCache<>(256);

    public int count() {
        return layout.size() - absent.cardinality();
    }

    /** 0 for an absent sample and otherwise 1, halved for each wall that a grid's sample lies on. */
    double[] weights() {
        double[] weights = new double[layout.size()];
        Arrays.fill(weights, 1);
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
        boolean touchesWalls =
                layout instanceof Layout.Grid && spectrum.box().axes().stream().anyMatch(BoxAxis::nodes);
        return touchesWalls ? Dense.product(values, weights()) : values;
    }

    /**
     * How the modes up to a wavenumber overlap on these samples. The wavenumber is rounded up, so that a stream's frames
     * share one set-up, and so that no result depends on what was cached.
     */
    Overlaps overlaps(double limit) {
        double steps = Math.ceil(Math.log(Math.max(limit / spectrum.fundamental(), 1)) / Math.log(1.15));
        return SET_UP.get(
                new Key(this, spectrum.fundamental() * Math.pow(1.15, steps)),
                key -> spectrum.isTrigonometric()
                        ? new MomentOverlaps(this, key.limit())
                        : new SampleOverlaps(this, key.limit()));
    }
}
