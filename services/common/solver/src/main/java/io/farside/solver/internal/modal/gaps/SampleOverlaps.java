package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Overlaps of modes that are not plain waves, summed over the samples one mode at a time, as they are asked for. */
final class SampleOverlaps implements Overlaps {
    private final Modes modes;
    private final Basis basis;
    private final double[] weights;
    private final double[][] rows;

    SampleOverlaps(Coverage coverage, double maxWavenumber) {
        modes = coverage.spectrum().modes(maxWavenumber);
        basis = Basis.of(modes, coverage.layout());
        weights = coverage.weights();
        rows = new double[modes.size()][];
    }

    @Override
    public synchronized double[][] among(Modes all, int[] chosen) {
        double[][] overlaps = new double[chosen.length][chosen.length];
        for (int i = 0; i < chosen.length; i++) {
            int mode = chosen[i];
            if (rows[mode] == null) {
                double[] unit = new double[mode + 1];
                unit[mode] = 1;
                rows[mode] = basis.project(Dense.product(basis.evaluate(unit), weights));
            }
            Arrays.setAll(overlaps[i], j -> rows[mode][chosen[j]]);
        }
        return overlaps;
    }

    @Override
    public boolean isSymmetric(int axis) {
        return false;
    }

    @Override
    public long numbers() {
        return weights.length + (long) rows.length * rows.length;
    }

    @Override
    public double[] density(Layout where, DoubleUnaryOperator filter) {
        double[] filtered = basis.project(weights);
        Arrays.setAll(filtered, mode -> filtered[mode] * filter.applyAsDouble(modes.wavenumber(mode)));
        return Basis.of(modes, where).evaluate(filtered);
    }
}
