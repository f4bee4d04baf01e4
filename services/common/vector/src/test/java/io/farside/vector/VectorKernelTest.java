package io.farside.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.numeric.PackedMatrix;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernel against its scalar twin, at lengths that fill no vector. */
class VectorKernelTest {
    private final Kernel vector = Kernels.choice().kernel();
    private final Random random = new Random(1);

    @Test
    void isChosenWithoutTheModuleOnTheCommandLine() {
        assertThat(ModuleLayer.boot().findModule("jdk.incubator.vector")).isEmpty();
        assertThat(Kernels.choice().obstacle()).isEmpty();
        assertThat(vector.name()).startsWith("vector");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 7, 16, 17, 33, 101})
    void multipliesAndFoldsAsItsTwinDoes(int depth) {
        double[] entries = random.doubles(7L * depth, -1, 1).toArray();
        PackedMatrix matrix = new PackedMatrix(7, depth, (row, column) -> entries[row * depth + column]);
        double[] lines = random.doubles(32L * 2 * depth, -1, 1).toArray();

        assertThat(foldAndMultiply(vector, matrix, lines, depth))
                .containsExactly(foldAndMultiply(Kernels.SCALAR, matrix, lines, depth), within(1e-13));
    }

    @Test
    void scansAsItsTwinDoes() {
        double[] specials = {Double.NaN, Double.POSITIVE_INFINITY, 3, -3, 1, -1};
        for (int trial = 0; trial < 3000; trial++) {
            double[] values = random.doubles(random.nextInt(8, 90), -0.9, 0.9).toArray();
            int from = random.nextInt(1, 8);
            int end = random.nextInt(from, values.length + 1);
            assertThat(vector.sumOfSquares(values, from, end))
                    .isCloseTo(Kernels.SCALAR.sumOfSquares(values, from, end), within(1e-13));
            values[random.nextInt(values.length)] = specials[trial % specials.length];
            assertThat(vector.firstOutside(values, from, end, -1, 1))
                    .isEqualTo(Kernels.SCALAR.firstOutside(values, from, end, -1, 1));
            assertThat(vector.firstApart(values, from, end, from, 1.7))
                    .isEqualTo(Kernels.SCALAR.firstApart(values, from, end, from, 1.7));
        }
    }

    /** Frames large enough to get the vector kernel, on its narrow and wide paths, against sums point by point. */
    @ParameterizedTest
    @CsvSource({"211, 199, 20", "210, 200, 300"})
    void transformsALargeFrame(int rows, int columns, int halfWaves) {
        Box box = new Box(List.of(
                new BoxAxis(rows, 1.0 / rows, 0, Edge.fixed(0), Edge.INSULATED, false),
                new BoxAxis(columns, 1.0 / columns, 0, Edge.INSULATED, Edge.INSULATED, false)));
        Modes modes = box.modes(halfWaves * Math.PI);
        double[] coefficients = random.doubles(modes.size(), -1, 1).toArray();
        Basis basis = Basis.of(modes, box.grid());

        double[] values = basis.evaluate(coefficients);

        assertThat(basis.project(values)).containsExactly(coefficients, within(1e-10));
        for (int sample : random.ints(20, 0, values.length).toArray()) {
            int row = sample / columns;
            Layout point =
                    new Layout.Points(2, new double[] {(double) (sample % columns) / columns, (double) row / rows});
            assertThat(values[sample]).isCloseTo(Basis.of(modes, point).evaluate(coefficients)[0], within(1e-10));
        }
    }

    /** The matrix times the sums of 32 lines' mirrored samples, and then times their differences. */
    private static double[] foldAndMultiply(Kernel kernel, PackedMatrix matrix, double[] lines, int depth) {
        int width = kernel.width();
        int rows = PackedMatrix.padded(7);
        double[] products = new double[2 * rows * 32];
        double[] halves = new double[2 * depth * width];
        for (int line = 0; line < 32; line += width) {
            kernel.butterfly(
                    new Kernel.Rows(lines, line, 32),
                    new Kernel.Rows(lines, line + 32 * (2 * depth - 1), -32),
                    new Kernel.Rows(halves, 0, width),
                    new Kernel.Rows(halves, depth * width, width),
                    depth);
            matrix.times(kernel, halves, 0, products, line, 32);
            matrix.times(kernel, halves, depth * width, products, 32 * rows + line, 32);
        }
        return products;
    }
}
