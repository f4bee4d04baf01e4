package io.farside.solver.internal.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The matrix, FFT and scattered paths give the same numbers, at awkward lengths and for every kind of edge. */
class TransformPathsTest {
    private final Random random = new Random(1);

    static Stream<BoxAxis> axes() {
        List<BoxAxis> axes = new ArrayList<>();
        Edge fixed = Edge.fixed(0);
        Edge[][] pairs = {
            {Edge.INSULATED, Edge.INSULATED},
            {fixed, fixed},
            {fixed, Edge.INSULATED},
            {Edge.INSULATED, fixed},
            {Edge.PERIODIC, Edge.PERIODIC}
        };
        for (int count : new int[] {3, 4, 17, 60, 64, 211}) {
            for (Edge[] pair : pairs) {
                axes.add(new BoxAxis(count, 0.3, -2, pair[0], pair[1], false));
                axes.add(new BoxAxis(count, 0.3, -2, pair[0], pair[1], true));
            }
        }
        return axes.stream();
    }

    private double[] numbers(int count) {
        return random.doubles(count, -1, 1).toArray();
    }

    private static void assertSame(double[] actual, double[] expected) {
        assertThat(actual).containsExactly(expected, within(1e-11));
    }

    @ParameterizedTest
    @MethodSource("axes")
    void everyPathGivesTheLiteralSums(BoxAxis axis) {
        for (int cut = 0; cut < 2; cut++) {
            int offset = cut;
            int count = axis.count() - 2 * cut;
            int modes = Math.max(1, axis.modeCount() / (1 + cut));
            double[] positions = new double[count];
            Arrays.setAll(positions, i -> axis.origin() + (offset + i) * axis.spacing());
            AxisPlan.Division division = new AxisPlan.Division(axis.intervals(), axis.inset(), offset, count);
            for (int lines : new int[] {1, 3, 9}) {
                List<AxisMap> maps = new ArrayList<>(List.of(
                        new MatrixMap(axis, modes, positions, Kernels.SCALAR), new FourierMap(axis, modes, division)));
                if (axis.inset() > 0 && axis.low().equals(axis.high())) {
                    maps.add(new CosineMap(axis, modes, division));
                }
                for (int run = 1; run <= axis.intervals() && Panels.fit(lines); run++) {
                    if (axis.intervals() % run == 0) {
                        maps.add(new TwoStepMap(axis, modes, division, run, Kernels.SCALAR));
                    }
                }
                assertSums(
                        maps,
                        IntStream.range(0, modes)
                                .mapToObj(mode -> axis.values(mode, positions))
                                .toArray(double[][]::new),
                        lines);
            }
        }
    }

    private void assertSums(List<AxisMap> maps, double[][] modes, int lines) {
        double[] coefficients = numbers(lines * modes.length);
        double[] values = numbers(lines * modes[0].length);
        double[] evaluated = new double[values.length];
        double[] squares = new double[values.length];
        double[] projected = new double[coefficients.length];
        for (int entry = 0; entry < coefficients.length; entry++) {
            double[] mode = modes[entry % modes.length];
            for (int i = 0; i < mode.length; i++) {
                int sample = i * lines + entry / modes.length;
                evaluated[sample] += mode[i] * coefficients[entry];
                squares[sample] += mode[i] * mode[i] * coefficients[entry];
                projected[entry] += mode[i] * values[sample];
            }
        }
        for (AxisMap map : maps) {
            double[] samples = numbers(values.length);
            map.evaluate(coefficients, lines, samples);
            assertSame(samples, evaluated);
            map.evaluateSquares(coefficients, lines, samples);
            assertSame(samples, squares);
            double[] sums = numbers(coefficients.length);
            map.project(values, lines, sums);
            assertSame(sums, projected);
        }
    }

    @ParameterizedTest
    @MethodSource("axes")
    void modesAreOrthonormalAndTheSameAtScatteredPoints(BoxAxis axis) {
        Box box = new Box(List.of(axis, new BoxAxis(3, 0.7, 1, Edge.fixed(0), Edge.INSULATED, false)));
        Modes modes = box.modes(Double.POSITIVE_INFINITY);
        Basis grid = Basis.of(modes, box.grid());
        double[] coefficients = numbers(modes.size());
        double[] values = grid.evaluate(coefficients);
        assertSame(grid.project(box.weighted(values)), coefficients);

        double[][] along = {Positions.along(box.grid(), 1), Positions.along(box.grid(), 0)};
        double[] coordinates = new double[2 * values.length];
        Arrays.setAll(coordinates, i -> along[i % 2][i / 2]);
        Basis points = Basis.of(modes, new Layout.Points(2, coordinates));
        assertSame(points.evaluate(coefficients), values);
        assertSame(points.project(values), grid.project(values));
        assertSame(points.variance(coefficients), grid.variance(coefficients));
    }

    @Test
    void theBandsWidthPicksThePath() {
        BoxAxis axis = new BoxAxis(640, 1, 0, Edge.INSULATED, Edge.INSULATED, false);
        assertThat(new AxisPlan(axis, 48, axis.samples(), 480, Kernels.SCALAR).map())
                .isInstanceOf(MatrixMap.class);
        assertThat(new AxisPlan(axis, 400, axis.samples(), 480, Kernels.SCALAR).map())
                .isInstanceOf(CosineMap.class);
    }

    /** Stored coefficients are in this order. */
    @Test
    void modesComeByWavenumberAndThenByRow() {
        BoxAxis side = new BoxAxis(9, 1, 0, Edge.INSULATED, Edge.INSULATED, false);
        Modes modes = new Box(List.of(side, side)).modes(2.01 * Math.PI / 9);
        assertThat(modes.extents()).containsExactly(3, 3);
        assertThat(modes.positions(modes.extents())).containsExactly(0, 1, 3, 4, 2, 6);
    }
}
