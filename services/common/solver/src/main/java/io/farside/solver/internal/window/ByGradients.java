package io.farside.solver.internal.window;

import io.farside.solver.Layout;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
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
    private final Basis basis;
    private final List<double[]> weights = new ArrayList<>();
    private volatile boolean converged = true;

    ByGradients(Design design) {
        this.design = design;
        preconditioner = new Preconditioner(design);
        Modes modes = design.modes();
        Layout samples = design.coverage(0).layout();
        boolean coarser = modes.spectrum().isTrigonometric()
                && (samples instanceof Layout.Points
                        || 2
                                        * MomentOverlaps.doubled(
                                                        modes.spectrum().box(), modes.limit())
                                                .cells()
                                < samples.size());
        Layout places = samples;
        for (int input = 0; input < design.inputs(); input++) {
            Coverage coverage = design.coverage(input);
            if (coarser && coverage.overlaps(modes.limit()) instanceof MomentOverlaps moments) {
                weights.add(moments.quadrature());
                places = moments.grid();
            } else {
                weights.add(coverage.weights());
            }
        }
        basis = Basis.of(modes, places);
    }

    private double[] precisionTimes(double[] unknowns) {
        double[] result = unknowns.clone();
        for (int input = 0; input < design.inputs(); input++) {
            double[] field = basis.evaluate(design.toModes(design.loadings(input), unknowns));
            double[] weight = weights.get(input);
            for (int i = 0; i < field.length; i++) {
                field[i] *= weight[i];
            }
            design.addFromModes(result, input, basis.project(field));
        }
        return result;
    }

    @Override
    public double[] mean(double[] right, List<double[]> samples, double[] start) {
        double[] solution = start.clone();
        converged = solve(right, solution, MEAN_TOLERANCE);
        return solution;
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

    @Override
    public boolean converged() {
        return converged;
    }
}
