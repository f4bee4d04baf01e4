package io.farside.solver.internal.modal.gaps;

import io.farside.solver.internal.numeric.Cholesky;
import io.farside.solver.internal.numeric.Dense;
import java.util.List;
import java.util.Random;

/** For few modes: factors I + BᵀB. */
final class ByUnknowns implements Regression.Direct {
    private final Design design;
    private final ParityBlocks precision;

    ByUnknowns(Design design) {
        this.design = design;
        precision = new ParityBlocks(
                design, design.mirroredAxes(), design.unknowns(), design.modes().maxWavenumber());
    }

    @Override
    public Mean mean(double[] right, List<double[]> samples, double[] start) {
        return new Mean(precision.apply(Cholesky::solve, right, new double[right.length]), true);
    }

    @Override
    public double determined(int unknown) {
        double[] unit = new double[design.unknowns()];
        unit[unknown] = 1;
        double[] whitened = precision.apply(Cholesky::solveLower, unit, new double[unit.length]);
        return 1 - Dense.dot(whitened, whitened);
    }

    @Override
    public double[] drawError(Random random) {
        return precision.apply(
                Cholesky::solveUpper, Design.signs(design.unknowns(), random), new double[design.unknowns()]);
    }
}
