package io.farside.solver.internal.modal.gaps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The three solvers build their matrices in unrelated ways: from moments, from the samples, and not at all. */
class RegressionTest {
    @ParameterizedTest
    @CsvSource({
        "INSULATED,INSULATED,false,0",
        "FIXED,FIXED,true,0",
        "FIXED,INSULATED,false,0",
        "PERIODIC,PERIODIC,true,0",
        "FIXED,FIXED,false,2",
        "INSULATED,FIXED,false,1"
    })
    void allSolversAgree(Edge.Kind low, Edge.Kind high, boolean scattered, int mirrors) {
        Random random = new Random(1);
        Box box = new Box(List.of(
                new BoxAxis(14, 1, 0, new Edge(low, 0, 0), new Edge(high, 0, 0), false),
                new BoxAxis(16, 1, 0, Edge.OPEN, Edge.OPEN, false)));
        Layout layout = scattered
                ? new Layout.Points(2, random.doubles(160, 1, 12).toArray())
                : new Layout.Grid(List.of(new Layout.Axis(10, 1, 2), new Layout.Axis(8, 1, 4)));
        Modes modes = box.modes(1.8);
        int[] modeOf = IntStream.range(0, 2 * modes.size()).map(i -> i / 2).toArray();
        double[][] loadings = new double[2][modeOf.length];
        Arrays.setAll(loadings[0], i -> 30 * Math.exp(-3 * modes.wavenumber(i / 2)));
        Arrays.setAll(loadings[1], i -> i % 2 == 0 ? 2 : 0);
        List<Coverage> coverages = List.of(
                new Coverage(
                        box,
                        layout,
                        BitSet.valueOf(new long[] {mirrors > 0 ? 0 : 0x70f0}),
                        mirrors > 0
                                ? Weights.EVEN
                                : Weights.of(random.doubles(80, 0, 2).toArray())),
                new Coverage(box, layout, new BitSet(), Weights.EVEN));
        Design design = new Design(modes, modeOf, loadings, coverages);
        List<double[]> samples = List.of(
                random.doubles(80, -9, 9).toArray(), random.doubles(80, -9, 9).toArray());

        double[] right = design.transposed(design.weighted(samples));
        assertThat(design.mirroredAxes()).hasSize(mirrors);
        Regression.Direct reference = new BySamples(design);
        double[] mean =
                reference.mean(right, samples, new double[modeOf.length]).unknowns();
        assertThat(new ByUnknowns(design)
                        .mean(right, samples, new double[modeOf.length])
                        .unknowns())
                .containsExactly(mean, within(1e-9));
        assertThat(new ByGradients(design)
                        .mean(right, samples, new double[modeOf.length])
                        .unknowns())
                .containsExactly(mean, within(0.02));
        ByUnknowns factored = new ByUnknowns(design);
        for (int unknown = 0; unknown < modeOf.length; unknown += 7) {
            assertThat(factored.determined(unknown)).isCloseTo(reference.determined(unknown), within(1e-9));
        }
        for (Regression other : List.of(factored, new ByGradients(design))) {
            assertThat(meanSquaredError(other)).isCloseTo(meanSquaredError(reference), withinPercentage(5));
        }
    }

    @ParameterizedTest
    @CsvSource({"INSULATED,false", "FIXED,true", "PERIODIC,false"})
    void aCoarseGridGivesTheSumsOverTheSamples(Edge.Kind kind, boolean nodes) {
        Random random = new Random(3);
        Edge edge = new Edge(kind, 0, 0);
        Box box = new Box(
                List.of(new BoxAxis(61, 1, 0, edge, edge, nodes), new BoxAxis(90, 1, 0, Edge.OPEN, Edge.OPEN, false)));
        Layout window = new Layout.Grid(List.of(new Layout.Axis(61, 1, 0), new Layout.Axis(70, 1, 7)));
        BitSet absent = new BitSet();
        random.ints(200, 0, window.size()).forEach(absent::set);
        Coverage coverage = new Coverage(box, window, absent, Weights.EVEN);
        Modes modes = box.modes(0.5);
        Modes band = modes.upTo(0.3);
        double[] coefficients = random.doubles(band.size(), -1, 1).toArray();

        double[] field = Dense.product(Basis.of(band, window).evaluate(coefficients), coverage.weights());

        assertThat(coverage.coarser(modes.maxWavenumber())).isPresent();
        assertThat(coverage.project(band, coefficients, modes))
                .containsExactly(Basis.of(modes, window).project(field), within(1e-12));
    }

    private static double meanSquaredError(Regression regression) {
        Random random = new Random(2);
        return IntStream.range(0, 100)
                .mapToObj(draw -> regression.drawError(random))
                .mapToDouble(error -> Dense.dot(error, error))
                .average()
                .orElseThrow();
    }
}
