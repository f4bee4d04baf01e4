package io.farside.solver.internal.modal.gaps;

import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** For many modes and many samples: preconditioned conjugate gradients. */
final class ByGradients implements Regression {
    private static final int MOST_STEPS = 600;
    private static final int WINDOW = 6;

    /** The search ends once a window of steps gains less χ² than this for each unknown. */
    private static final double MEAN_TOLERANCE = 1e-4;

    private static final double DRAW_TOLERANCE = 3e-3;

    private final Design design;
    private final Preconditioner preconditioner;

    ByGradients(Design design) {
        this.design = design;
        preconditioner = new Preconditioner(design);
    }

    private double[] precisionTimes(double[] unknowns) {
        double[] result = unknowns.clone();
        for (int input = 0; input < design.inputs(); input++) {
            double[] coefficients = design.toModes(design.loadings(input), unknowns);
            design.addFromModes(
                    result, input, design.coverage(input).project(design.modes(), coefficients, design.modes()));
        }
        return result;
    }

    @Override
    public Mean mean(double[] right, List<double[]> samples, double[] start) {
        double[] solution = start.clone();
        return new Mean(solution, solve(right, solution, MEAN_TOLERANCE));
    }

    @Override
    public double[] drawError(Random random) {
        List<double[]> noise = new ArrayList<>();
        for (int input = 0; input < design.inputs(); input++) {
            noise.add(Design.signs(design.coverage(input).layout().size(), random));
        }
        double[] right = design.transposed(noise);
        Dense.addScaled(right, 1, Design.signs(right.length, random));
        double[] error = new double[right.length];
        solve(right, error, DRAW_TOLERANCE);
        return error;
    }

    private boolean solve(double[] right, double[] solution, double tolerance) {
        double[] residual = right.clone();
        Dense.addScaled(residual, -1, precisionTimes(solution));
        double[] direction = preconditioner.apply(residual);
        double size = Dense.dot(residual, direction);
        double[] gains = new double[MOST_STEPS];
        double enough = tolerance * Math.min(solution.length, 10_000);
        for (int step = 0; step < MOST_STEPS; step++) {
            if (!(size > 1e-8)) {
                return true;
            }
            double[] product = precisionTimes(direction);
            double length = size / Dense.dot(direction, product);
            Dense.addScaled(solution, length, direction);
            Dense.addScaled(residual, -length, product);
            gains[step] = length * size;
            double recent = 0;
            for (int back = 0; back < WINDOW && back <= step; back++) {
                recent += gains[step - back];
            }
            if (step >= WINDOW - 1 && recent < enough) {
                return true;
            }
            double[] next = preconditioner.apply(residual);
            double nextSize = Dense.dot(residual, next);
            Dense.addScaled(next, nextSize / size, direction);
            direction = next;
            size = nextSize;
        }
        return false;
    }

    @Override
    public boolean isDirect() {
        return false;
    }
}
