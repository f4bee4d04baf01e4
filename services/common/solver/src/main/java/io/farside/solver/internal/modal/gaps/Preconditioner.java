package io.farside.solver.internal.modal.gaps;

import io.farside.solver.internal.numeric.Cholesky;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An approximate inverse of I + BᵀB. The lowest modes, whose strong signal makes the matrix ill-conditioned, are solved
 * exactly, and the rest by their own diagonal. A symmetric window splits the former by parity, so that more fit.
 */
final class Preconditioner {
    /** The sum of the blocks' cubed sizes. */
    private static final double BUDGET = 4e9;

    private final Design design;
    private final ParityBlocks blocks;
    private final double[] diagonal;
    private final double[] beside;

    Preconditioner(Design design) {
        this.design = design;
        Modes modes = design.modes();
        int dimensions = modes.spectrum().dimensions();
        int most = Math.min(blockSize(1 << dimensions) << dimensions, design.unknowns());
        double maxWavenumber = modes.wavenumber(design.modeOf()[most - 1]);
        int[] symmetric = IntStream.range(0, dimensions)
                .filter(axis -> design.coverages().stream()
                        .allMatch(coverage -> coverage.overlaps(maxWavenumber).isSymmetric(axis)))
                .toArray();
        int classes = 1 << symmetric.length;
        int exact = Math.min(design.unknowns(), blockSize(classes) * classes);
        exact -= sharesModeWithNext(exact - 1) ? 1 : 0;
        blocks = new ParityBlocks(design, symmetric, exact, maxWavenumber);
        diagonal = new double[design.unknowns()];
        beside = new double[design.unknowns()];
        Arrays.fill(diagonal, 1);
        for (int input = 0; input < design.inputs(); input++) {
            double fill = design.coverage(input).count() / modes.spectrum().cells();
            double[] loadings = design.loadings()[input];
            for (int i = 0; i < diagonal.length; i++) {
                diagonal[i] += fill * loadings[i] * loadings[i];
                beside[i] += sharesModeWithNext(i) ? fill * loadings[i] * loadings[i + 1] : 0;
            }
        }
    }

    private static int blockSize(int classes) {
        return (int) Math.cbrt(BUDGET / classes);
    }

    private boolean sharesModeWithNext(int unknown) {
        return unknown + 1 < design.unknowns() && design.modeOf()[unknown] == design.modeOf()[unknown + 1];
    }

    double[] apply(double[] residual) {
        double[] result = new double[residual.length];
        int i = 0;
        while (i < result.length) {
            if (sharesModeWithNext(i)) {
                double determinant = Math.max(diagonal[i] * diagonal[i + 1] - beside[i] * beside[i], 1);
                result[i] = (diagonal[i + 1] * residual[i] - beside[i] * residual[i + 1]) / determinant;
                result[i + 1] = (diagonal[i] * residual[i + 1] - beside[i] * residual[i]) / determinant;
                i += 2;
            } else {
                result[i] = residual[i] / diagonal[i];
                i++;
            }
        }
        return blocks.apply(Cholesky::solve, residual, result);
    }
}
