package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.numeric.PackedMatrix;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Picks the cheapest way to map an axis. Costs are for one sample, in multiplications of the vector kernel, and were
 * measured with the transform benchmark.
 */
record AxisPlan(BoxAxis axis, int modes, Layout.Axis target, int lines, Kernel kernel) {
    /** Up to this length a matrix serves even a single line. */
    static final int SHORT_AXIS = 96;

    private static final double MOST_ENTRIES = 5e6;
    private static final double SCALAR_SLOWNESS = 5;
    private static final double SECOND_STEP_COST = 25;

    /** An axis divided evenly into intervals, of which the target's samples are a run. */
    record Division(int intervals, double inset, int offset, int count) {}

    AxisMap map() {
        int offset = axis.offsetOf(target);
        if (axis.isConvective() && offset >= 0) {
            return MatrixMap.orthonormal(axis, modes, offset, target.count(), kernel);
        }
        Optional<Division> division = Optional.empty();
        if (offset >= 0) {
            division = Optional.of(new Division(axis.intervals(), axis.inset(), offset, target.count()));
        } else if (!axis.isConvective() && axis.isFilledBy(target, modes)) {
            division = Optional.of(new Division(target.count(), axis.isPeriodic() ? 0 : 0.5, 0, target.count()));
        }
        return division.flatMap(this::fasterThanMatrix).orElseGet(() -> matrix(offset));
    }

    private AxisMap matrix(int offset) {
        double[] positions = new double[target.count()];
        for (int i = 0; i < positions.length; i++) {
            positions[i] = offset >= 0
                    ? axis.origin() + (offset + i) * axis.spacing()
                    : target.origin() + i * target.spacing();
        }
        return new MatrixMap(axis, modes, positions, kernel);
    }

    private Optional<AxisMap> fasterThanMatrix(Division division) {
        if (lines < Kernels.SCALAR.width()) {
            // Building a matrix costs a cosine an entry, which a long line never earns back.
            return Math.max(modes, division.count()) <= SHORT_AXIS
                    ? Optional.empty()
                    : Optional.of(transform(division));
        }
        double slowness = kernel == Kernels.SCALAR || lines < kernel.width() ? SCALAR_SLOWNESS : 1;
        boolean centred = hasLikeWalls()
                && 2 * division.offset() + division.count() - 1 + 2 * division.inset() == division.intervals();
        double byMatrix = (double) modes * division.count() > MOST_ENTRIES && modes > SHORT_AXIS
                ? Double.POSITIVE_INFINITY
                : slowness * modes / (centred ? 2 : 1);
        int run = IntStream.rangeClosed(1, Math.min(division.intervals(), 256))
                .filter(length -> division.intervals() % length == 0)
                .boxed()
                .min(Comparator.comparingDouble(length -> twoStepCost(division, length)))
                .orElseThrow();
        double inTwoSteps = 2.0 * run * modes + 2.0 * division.intervals() / run * division.count() / run > MOST_ENTRIES
                ? Double.POSITIVE_INFINITY
                : slowness * twoStepCost(division, run) + SECOND_STEP_COST;
        double byTransform = transformCost(division);
        if (byMatrix <= Math.min(inTwoSteps, byTransform)) {
            return Optional.empty();
        }
        return Optional.of(
                inTwoSteps < byTransform ? new TwoStepMap(axis, modes, division, run, kernel) : transform(division));
    }

    private double twoStepCost(Division division, int run) {
        double classes = (double) division.intervals() / run + 1;
        double modesInClass = PackedMatrix.padded((int) Math.ceil(modes / (classes - 1)));
        return classes * (1 + 2 * run * modesInClass / division.count());
    }

    private double transformCost(Division division) {
        int rest = division.intervals() >> Integer.numberOfTrailingZeros(division.intervals());
        double perCell = rest == 1 ? 130 : BoxAxis.hasSmallFactors(rest) ? 250 : 1000;
        return perCell * (isCosine(division) ? 1 : 4) * division.intervals() / division.count();
    }

    private AxisMap transform(Division division) {
        return isCosine(division) ? new CosineMap(axis, modes, division) : new FourierMap(axis, modes, division);
    }

    private boolean isCosine(Division division) {
        return division.inset() > 0 && hasLikeWalls();
    }

    private boolean hasLikeWalls() {
        return !axis.isPeriodic() && axis.low().isFixed() == axis.high().isFixed();
    }
}
