package io.farside.solver.internal.modal.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.problem.BackwardHeat;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults are planted in a smooth field, so it is known which samples must go. */
class ScreenTest {
    private static final double NOISE = 0.01;
    private static final Layout PLATE = grid(30, 40);

    private static Layout grid(int... shape) {
        return new Layout.Grid(Arrays.stream(shape)
                .mapToObj(count -> new Layout.Axis(count, 1, 0))
                .toList());
    }

    private static Layout points(int dimensions, int count, double side) {
        return new Layout.Points(
                dimensions,
                new Random(count).doubles((long) dimensions * count, 0, side).toArray());
    }

    static Stream<Layout> layouts() {
        return Stream.of(grid(200), PLATE, grid(8, 9, 10), points(1, 150, 60), points(2, 300, 17), points(3, 200, 6));
    }

    private static double[] field(Layout layout, long seed) {
        Random random = new Random(seed);
        double[] values = new double[layout.size()];
        Arrays.setAll(values, i -> NOISE * random.nextGaussian());
        for (int axis = 0; axis < layout.dimensions(); axis++) {
            double[] x = Positions.along(layout, axis);
            Arrays.setAll(values, i -> values[i] + Math.sin(x[i] / 10));
        }
        return values;
    }

    private static Screen.Result screen(double[] values, Layout layout) {
        return Screen.of(Samples.of(values), new double[0], layout, new BackwardHeat(1, 2, 1), true);
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aCleanFieldLosesNothing(Layout layout) {
        for (int seed = 0; seed < 10; seed++) {
            Screen.Result result = screen(field(layout, seed), layout);
            assertThat(result.dropped().stream()).isEmpty();
            assertThat(result.noise() / NOISE).isBetween(0.7, 1.4);
            assertThat(result.quantum()).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void spikesGoAndTheirNeighboursStay(Layout layout) {
        double[] values = field(layout, 1);
        values[44] += 1;
        values[45] = -9999;
        values[46] = Double.NaN;
        values[120] -= 0.5;
        double[] given = values.clone();
        Screen.Result result = screen(values, layout);
        assertThat(result.dropped().stream()).containsExactly(44, 45, 120);
        assertThat(result.kept().absent()).isEqualTo(4);
        assertThat(Arrays.equals(values, given)).as("the input is untouched").isTrue();
    }

    @Test
    void aPointSourceThatHasSpreadStays() {
        double[] values = field(PLATE, 2);
        Layout.Points places = Positions.asPoints(PLATE);
        Arrays.setAll(values, i -> values[i] + 50 * Math.exp(-squaredDistance(places, i, 15 * 40 + 20) / 8));
        assertThat(screen(values, PLATE).dropped().stream()).isEmpty();
    }

    @Test
    void aStuckRunGoes() {
        double[] values = field(PLATE, 3);
        Arrays.fill(values, 410, 425, 5);
        assertThat(screen(values, PLATE).dropped().stream().toArray())
                .isEqualTo(IntStream.range(410, 425).toArray());
    }

    @Test
    void aPeakThatIsCutFlatGoes() {
        double[] values = Arrays.stream(field(PLATE, 4))
                .map(value -> Math.min(value, 1.6))
                .toArray();
        int[] clipped =
                IntStream.range(0, values.length).filter(i -> values[i] == 1.6).toArray();
        assertThat(screen(values, PLATE).dropped().stream().toArray()).hasSizeGreaterThan(clipped.length * 9 / 10);
        assertThat(clipped).contains(screen(values, PLATE).dropped().stream().toArray());
    }

    @Test
    void roundedValuesShowTheirQuantumAndAreNotStuck() {
        double[] values = Arrays.stream(field(PLATE, 5))
                .map(value -> Math.rint(value * 10) / 10)
                .toArray();
        Screen.Result result = screen(values, PLATE);
        assertThat(result.quantum()).isCloseTo(0.1, within(1e-9));
        assertThat(result.dropped().stream()).isEmpty();
    }

    @Test
    void ofSensorsFarApartOnlyOneThatReadsZeroGoes() {
        Layout far = new Layout.Grid(List.of(new Layout.Axis(7, 100, 0)));
        assertThat(screen(new double[] {80, 82, 81, 0, 79, 83, 80.5}, far).dropped().stream())
                .containsExactly(3);
        Screen.Result odd = screen(new double[] {80, 82, 81, 1, 79, 83, 80.5}, far);
        assertThat(odd.dropped().stream()).isEmpty();
        assertThat(odd.suspect()).hasValue(3);
    }

    /** A grid's window is pushed inwards at the edges. */
    @ParameterizedTest
    @MethodSource("layouts")
    void neighboursAreThoseThatBruteForceFinds(Layout layout) {
        Neighbours neighbours = new Neighbours(layout);
        Layout.Points places = Positions.asPoints(layout);
        for (int i = 0; i < layout.size(); i += 13) {
            int sample = i;
            IntStream others = IntStream.range(0, layout.size()).filter(other -> other != sample);
            int[] expected = layout instanceof Layout.Grid grid
                    ? others.filter(other -> inWindow(grid, places, sample, other))
                            .toArray()
                    : others.boxed()
                            .sorted(Comparator.comparingDouble(other -> squaredDistance(places, sample, other)))
                            .limit(new int[] {10, 24, 40}[layout.dimensions() - 1])
                            .mapToInt(Integer::intValue)
                            .toArray();
            assertThat(neighbours
                            .present(sample, new double[layout.size()], 0)
                            .orElseThrow()
                            .samples())
                    .isEqualTo(expected);
            assertThat(neighbours.distance(sample, expected[0]))
                    .isCloseTo(Math.sqrt(squaredDistance(places, sample, expected[0])), within(1e-12));
        }
    }

    private static boolean inWindow(Layout.Grid grid, Layout.Points places, int sample, int other) {
        int reach = grid.dimensions() == 1 ? 5 : 2;
        return IntStream.range(0, grid.dimensions()).allMatch(axis -> {
            double own = Positions.coordinate(places, sample, axis);
            double centre = Math.max(reach, Math.min(own, grid.shape()[axis] - 1 - reach));
            return Math.abs(Positions.coordinate(places, other, axis) - centre) <= reach;
        });
    }

    private static double squaredDistance(Layout.Points places, int from, int to) {
        return IntStream.range(0, places.dimensions())
                .mapToDouble(axis ->
                        Math.pow(Positions.coordinate(places, from, axis) - Positions.coordinate(places, to, axis), 2))
                .sum();
    }
}
