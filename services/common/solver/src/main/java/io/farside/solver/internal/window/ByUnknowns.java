package io.farside.solver.internal.window;

import io.farside.solver.internal.kernel.Cholesky;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** For few modes: factors I + BᵀB. */
final class ByUnknowns implements Regression {
    private final Design design;
    private final Cholesky precision;

    ByUnknowns(Design design) {
        this.design = design;
        precision = new Cholesky(design.precision(
                IntStream.range(0, design.unknowns()).toArray(), design.modes().limit()));
    }

    @Override
    public double[] mean(double[] right, List<double[]> samples, double[] start) {
        return precision.solve(right);
    }

    @Override
    public double[] drawError(Random random) {
        return precision.solveUpper(Design.signs(design.unknowns(), random));
    }
}
