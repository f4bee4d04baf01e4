package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.numeric.PackedMatrix;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Picks the cheapest way to map an axis. Costs are for one sample, in multiplications of the vector kernel, and were
 * measured with the transform benchmark.
 */
record AxisPlan(BoxAxis axis, int modes, Layout.Axis target, int lines, Kernel kernel) {
    /** Up to this length a matrix serves even a single line. */
    static final int SHORT_AXIS = 96;

    private static final double MOST_ENTRIES = 5e6; // Of a map's matrices: 40 MB
    private static final int LONGEST_RUN = 256; // Bounds the search for the best two steps
    private static final double SCALAR_SLOWNESS = 5;
    private static final double SECOND_STEP_COST = 25;
    private static final double POWER_OF_TWO_COST = 130;
    private static final double SMALL_FACTORS_COST = 250;
    private static final double LARGE_FACTOR_COST = 1000;

    /** An axis divided evenly into intervals, of which the target's samples are a run. */
    record Division(int intervals, double inset, int offset, int count) {}

    AxisMap map() {
        int offset = axis.offsetOf(target);
        if (offset >= 0) {
            return axis.isConvective()
                    ? MatrixMap.orthonormal(axis, modes, offset, target.count(), kernel)
                    : cheapest(new Division(axis.intervals(), axis.inset(), offset, target.count()));
        }
        return !axis.isConvective() && axis.isFilledBy(target, modes)
                ? cheapest(new Division(target.count(), axis.isPeriodic() ? 0 : 0.5, 0, target.count()))
                : matrix();
    }

    private AxisMap matrix() {
        int offset = axis.offsetOf(target);
        double[] positions = new double[target.count()];
        for (int i = 0; i < positions.length; i++) {
            positions[i] = offset >= 0
                    ? axis.origin() + (offset + i) * axis.spacing()
                    : target.origin() + i * target.spacing();
        }
        return new MatrixMap(axis, modes, positions, kernel);
    }

    private AxisMap cheapest(Division division) {
        if (!Panels.fit(lines)) {
            // Building a matrix costs a cosine an entry, which a long line never earns back.
            return Math.max(modes, division.count()) <= SHORT_AXIS ? matrix() : transform(division);
        }
        double slowness = kernel == Kernels.SCALAR || lines < kernel.width() ? SCALAR_SLOWNESS : 1;
        boolean centred = axis.hasLikeWalls()
                && 2 * division.offset() + division.count() - 1 + 2 * division.inset() == division.intervals();
        double byMatrix = (double) modes * division.count() > MOST_ENTRIES && modes > SHORT_AXIS
                ? Double.POSITIVE_INFINITY
                : slowness * modes / (centred ? 2 : 1);
        int run = IntStream.rangeClosed(1, Math.min(division.intervals(), LONGEST_RUN))
                .filter(length -> division.intervals() % length == 0)
                .boxed()
                .min(Comparator.comparingDouble(length -> twoStepCost(division, length)))
                .orElseThrow();
        double inTwoSteps = 2.0 * run * modes + 2.0 * division.intervals() / run * division.count() / run > MOST_ENTRIES
                ? Double.POSITIVE_INFINITY
                : slowness * twoStepCost(division, run) + SECOND_STEP_COST;
        double byTransform = transformCost(division);
        if (byMatrix <= Math.min(inTwoSteps, byTransform)) {
            return matrix();
        }
        return inTwoSteps < byTransform ? new TwoStepMap(axis, modes, division, run, kernel) : transform(division);
    }

    private double twoStepCost(Division division, int run) {
        double classes = (double) division.intervals() / run + 1;
        double modesInClass = PackedMatrix.padded((int) Math.ceil(modes / (classes - 1)));
        return classes * (1 + 2 * run * modesInClass / division.count());
    }

    private double transformCost(Division division) {
        int rest = division.intervals() >> Integer.numberOfTrailingZeros(division.intervals());
        double perCell =
                rest == 1 ? POWER_OF_TWO_COST : BoxAxis.hasSmallFactors(rest) ? SMALL_FACTORS_COST : LARGE_FACTOR_COST;
        return perCell * (isCosine(division) ? 1 : 4) * division.intervals() / division.count();
    }

    private AxisMap transform(Division division) {
        return isCosine(division) ? new CosineMap(axis, modes, division) : new FourierMap(axis, modes, division);
    }

    private boolean isCosine(Division division) {
        return division.inset() > 0 && axis.hasLikeWalls();
    }
}
