package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernel.Rows;
import io.farside.solver.internal.numeric.Scratch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The narrow-band path: the modes' values as a small matrix, at any positions. */
final class MatrixMap implements AxisMap {
    private static final Scratch SUMS = new Scratch();

    private final double[][] byMode;
    private final Kernel kernel;

    /** Made when first needed. Two threads may both make them. */
    private volatile @Nullable FoldedMatrix folded;

    private volatile @Nullable MatrixMap squares;

    MatrixMap(BoxAxis axis, int modes, double[] positions, Kernel kernel) {
        this(axis.table(modes, positions), kernel);
    }

    private MatrixMap(double[][] byMode, Kernel kernel) {
        this.byMode = byMode;
        this.kernel = kernel;
    }

    /**
     * A run of an axis's own samples, with the modes made orthonormal on all of them. Each is corrected only by lower
     * ones, so that a smooth field leaks nothing into the high modes, where it would be amplified.
     */
    static MatrixMap orthonormal(BoxAxis axis, int modes, int offset, int count, Kernel kernel) {
        double[] positions = Positions.along(new Layout.Grid(List.of(axis.samples())), 0);
        double[] weights =
                IntStream.range(0, axis.count()).mapToDouble(axis::weight).toArray();
        double[][] rows = axis.table(modes, positions);
        for (int mode = 0; mode < modes; mode++) {
            double[] row = rows[mode];
            for (int pass = 0; pass < 2; pass++) {
                double[] weighted = Dense.product(row, weights);
                for (int lower = 0; lower < mode; lower++) {
                    Dense.addScaled(row, -Dense.dot(rows[lower], weighted), rows[lower]);
                }
            }
            rows[mode] = Dense.scaled(row, 1 / Math.sqrt(Dense.dot(row, Dense.product(row, weights))));
        }
        Arrays.setAll(rows, mode -> Arrays.copyOfRange(rows[mode], offset, offset + count));
        return new MatrixMap(rows, kernel);
    }

    @Override
    public void evaluate(double[] coefficients, int lines, double[] values) {
        if (!Panels.fit(lines)) {
            for (int line = 0; line < lines; line++) {
                double[] sum = new double[byMode[0].length];
                double[] weights = Arrays.copyOfRange(coefficients, line * byMode.length, (line + 1) * byMode.length);
                Dense.accumulate(sum, 0, sum.length, weights, byMode, byMode.length);
                for (int i = 0; i < sum.length; i++) {
                    values[i * lines + line] = sum[i];
                }
            }
            return;
        }
        FoldedMatrix matrix = folded();
        Panels panels = Panels.of(kernel, lines);
        double[] weights = SUMS.of(matrix.slotCount() * panels.width());
        for (int line : panels.firstLines()) {
            panels.load(coefficients, line, matrix.slots(), weights);
            matrix.evaluate(panels.kernel(), weights, 0, new Rows(values, line, lines));
        }
    }

    @Override
    public void project(double[] values, int lines, double[] coefficients) {
        if (!Panels.fit(lines)) {
            double[] samples = new double[byMode[0].length];
            for (int line = 0; line < lines; line++) {
                for (int i = 0; i < samples.length; i++) {
                    samples[i] = values[i * lines + line];
                }
                for (int mode = 0; mode < byMode.length; mode++) {
                    coefficients[line * byMode.length + mode] = Dense.dot(byMode[mode], samples);
                }
            }
            return;
        }
        FoldedMatrix matrix = folded();
        Panels panels = Panels.of(kernel, lines);
        Rows sums = new Rows(SUMS.of(matrix.slotCount() * panels.width()), 0, panels.width());
        for (int line : panels.firstLines()) {
            matrix.project(panels.kernel(), new Rows(values, line, lines), sums);
            panels.store(sums.array(), matrix.slots(), coefficients, line);
        }
    }

    @Override
    public void evaluateSquares(double[] coefficients, int lines, double[] values) {
        MatrixMap ready = squares;
        if (ready == null) {
            ready = new MatrixMap(
                    Arrays.stream(byMode).map(row -> Dense.product(row, row)).toArray(double[][]::new), kernel);
            squares = ready;
        }
        ready.evaluate(coefficients, lines, values);
    }

    private FoldedMatrix folded() {
        FoldedMatrix ready = folded;
        if (ready == null) {
            ready = new FoldedMatrix(byMode);
            folded = ready;
        }
        return ready;
    }
}
