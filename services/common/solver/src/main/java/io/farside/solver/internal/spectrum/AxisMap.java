package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;

/**
 * Maps between an axis's first modes and evenly spaced positions. Each method transforms an array's slowest axis and
 * returns it as the fastest, so one call for each axis in turn transforms them all and restores their order.
 */
interface AxisMap {
    /** A matrix costs this many multiplications a sample before a fast transform is cheaper. */
    int WIDEST_MATRIX = 96;

    /** Sums the modes at the positions. */
    double[] evaluate(double[] coefficients);

    /** The transpose of {@link #evaluate}. */
    double[] project(double[] values);

    /** Sums the squared modes at the positions. */
    double[] evaluateSquares(double[] coefficients);

    /** Picks the cheaper path for {@code lines} lines at a time. */
    static AxisMap of(BoxAxis axis, int modes, Layout.Axis target, int lines) {
        int offset = axis.offsetOf(target);
        if (axis.isConvective() && offset >= 0) {
            return MatrixMap.orthonormal(axis, modes, offset, target.count());
        }
        // Building a matrix costs a cosine an entry, which a single long line never earns back.
        boolean narrow = modes <= WIDEST_MATRIX && (lines > 1 || target.count() <= WIDEST_MATRIX);
        if (!narrow && offset >= 0) {
            return wide(axis, modes, axis.intervals(), axis.inset(), offset, target.count());
        }
        if (!narrow && !axis.isConvective() && axis.isFilledBy(target, modes)) {
            return wide(axis, modes, target.count(), axis.isPeriodic() ? 0 : 0.5, 0, target.count());
        }
        double[] positions = new double[target.count()];
        for (int i = 0; i < positions.length; i++) {
            positions[i] = offset >= 0
                    ? axis.origin() + (offset + i) * axis.spacing()
                    : target.origin() + i * target.spacing();
        }
        return new MatrixMap(axis, modes, positions);
    }

    private static AxisMap wide(BoxAxis axis, int modes, int intervals, double inset, int offset, int count) {
        return inset > 0 && axis.low().isFixed() == axis.high().isFixed()
                ? new CosineMap(axis, modes, intervals, offset, count)
                : new FourierMap(axis, modes, intervals, inset, offset, count);
    }
}
