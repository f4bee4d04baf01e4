package io.farside.solver.internal.mask;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.ShapeStore;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rectangle of unit cells, cut from a larger grid, has sines or cosines for modes. Many eigenvalues are repeated. */
class RectangleTest {
    private static final int ROWS = 14;
    private static final int COLUMNS = 28;
    private static final int COUNT = 20;
    private static final double MATERIAL = 2.5;

    private static Blueprint rectangle(boolean fixed) {
        Edge edge = fixed ? Edge.fixed(0) : Edge.INSULATED;
        Box box = new Box(List.of(new BoxAxis(17, 1, 0, edge, edge, false), new BoxAxis(30, 1, 0, edge, edge, false)));
        BitSet inside = new BitSet();
        IntStream.range(1, 1 + ROWS).forEach(row -> inside.set(row * 30, row * 30 + COLUMNS));
        double[] materials = new double[ROWS * COLUMNS];
        Arrays.fill(materials, MATERIAL);
        return new Blueprint(box, inside, materials);
    }

    /** The lowest sums of what each axis gives at its own wavenumber. */
    private static double[] eigenvalues(boolean fixed, DoubleUnaryOperator ofAxis) {
        int first = fixed ? 1 : 0;
        return IntStream.range(0, ROWS * COLUMNS)
                .mapToDouble(i -> ofAxis.applyAsDouble(Math.PI * (first + i % ROWS) / ROWS)
                        + ofAxis.applyAsDouble(Math.PI * (first + Math.floorDiv(i, ROWS)) / COLUMNS))
                .map(sum -> MATERIAL * sum)
                .sorted()
                .limit(COUNT)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theMeshHasTheEigenvaluesOfSecondDifferences(boolean fixed) {
        Blueprint shape = rectangle(fixed);
        Mesh mesh = new Mesh(shape.box(), shape.inside(), shape.materials());
        assertThat(SubspaceIteration.lowest(mesh, COUNT, 2, share -> {}).values())
                .containsExactly(eigenvalues(fixed, k -> 2 - 2 * Math.cos(k)), within(1e-5));
    }

    /** The correction leaves out the cells on the outline, so some of the error of second differences remains. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theWavenumbersAreThoseOfTheContinuousRectangle(boolean fixed) {
        double[] wavenumbers = rectangle(fixed).build(COUNT, ShapeStore.NONE).wavenumbers();
        double[] exact = eigenvalues(fixed, k -> k * k);
        double[] uncorrected = eigenvalues(fixed, k -> 2 - 2 * Math.cos(k));
        for (int mode = 0; mode < COUNT; mode++) {
            assertThat(wavenumbers[mode] * wavenumbers[mode])
                    .isCloseTo(exact[mode], within((exact[mode] - uncorrected[mode]) / 3));
        }
    }

    @Test
    void theModesAreOrthonormalCosines() {
        MaskedSpectrum shape = rectangle(false).build(COUNT, ShapeStore.NONE);
        Basis basis = Basis.of(shape.modes(shape.wavenumbers()[5]), shape.samples());
        double[] squares = new double[ROWS * COLUMNS];
        Arrays.setAll(
                squares, i -> 2 * Math.pow(Math.cos(Math.PI * (i % COLUMNS + 0.5) / COLUMNS), 2) / squares.length);
        assertThat(basis.variance(new double[] {0, 1})).containsExactly(squares, within(1e-7));
        double[] coefficients = new Random(1).doubles(6).toArray();
        assertThat(basis.project(basis.evaluate(coefficients))).containsExactly(coefficients, within(1e-6));
    }
}
