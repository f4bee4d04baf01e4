package io.farside.solver;

import static io.farside.solver.Engines.codes;
import static io.farside.solver.Engines.known;
import static io.farside.solver.Engines.rms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldDoubtsTest {
    private static final int ROWS = 24;
    private static final int COLUMNS = 32;
    private static final String WALL = "spacing=25mm layer=100mm:0.5 ambient=20C ";

    private static Field field(DoubleBinaryOperator shape, double noise, long seed) {
        Random random = new Random(seed);
        double[] values = new double[ROWS * COLUMNS];
        Arrays.setAll(
                values,
                i -> shape.applyAsDouble((i % COLUMNS + 0.5) / COLUMNS, (i / COLUMNS + 0.5) / ROWS)
                        + noise * random.nextGaussian());
        return Field.ofShape(values, ROWS, COLUMNS);
    }

    private static Map<String, Field> shell(double level, long seed) {
        return Map.of("value", field((x, y) -> level, 0.05, seed));
    }

    /** Each row is solved twice more, by hand, with the value at # one deviation higher and lower. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            backward-heat | diffusivity=# time=2s edges=insulated                                    | 2e-4 | 4e-6
            backward-heat | diffusivity=2e-4 time=#                                                  | 2    | 0.04
            backward-heat | diffusivity=2e-4 time=2s edges=insulated spacing=#                       | 0.025| 2.5e-4
            wave          | speed=# time=1s edges=insulated                                          | 0.03 | 6e-4
            cauchy        | depth=# insulated=true edges=insulated                                   | 0.05 | 1e-3
            cauchy        | depth=50mm conductivity=# convection=10 ambient=20 want=gradient         | 1.2  | 0.05
            cauchy        | layer=5mm:45,50mm:1 convection=# emissivity=0.9 ambient=20C              | 10   | 1
            cauchy        | layer=5mm:45,50mm:1 convection=10 emissivity=# ambient=20C want=flux     | 0.8  | 0.05
            cauchy        | layer=50mm:1 convection=10 emissivity=0.9 ambient=# temperatureUnit=F    | 68   | 3
            cauchy        | layer=50mm:1 convection=10 ambient=# edges=insulated                     | 20   | 2
            cauchy        | layer=50mm:1 convection=# ambient=20 edges=fixed:80,insulated            | 10   | 0.5
            cauchy        | layer=50mm:1 convection=10 ambient=20 outerRadius=# edges=insulated      | 0.13 | 2e-3
            """)
    void aSmallDoubtAddsWhatSolvingAgainShows(String problem, String options, double value, double sd) {
        boolean held = options.contains("fixed");
        DoubleBinaryOperator shape = (x, y) ->
                80 + 10 * (held ? Math.sin(2 * Math.PI * x) : Math.cos(2 * Math.PI * x)) * Math.cos(Math.PI * y);
        Field measured = field(shape, 0.02, 1);
        Map<String, Field> inputs = problem.equals("wave")
                ? Map.of("first", field(shape, 0.02, 2), "second", measured)
                : Map.of(problem.equals("cauchy") ? "value" : "later", measured);
        Function<String, FieldResult> solve =
                text -> new Engines(problem, "spacing=25mm " + options.replace("#", text), false).solve(inputs);
        double[] higher = solve.apply("" + (value + sd)).field().values();
        double[] lower = solve.apply("" + (value - sd)).field().values();
        FieldResult exact = solve.apply("" + value);
        FieldResult doubtful = solve.apply(value + "+-" + sd);

        double[] wide = doubtful.standardDeviation().values();
        double[] narrow = exact.standardDeviation().values();
        double[] added = IntStream.range(0, wide.length)
                .mapToDouble(i -> Math.sqrt(wide[i] * wide[i] - narrow[i] * narrow[i]))
                .toArray();
        double[] expected = IntStream.range(0, wide.length)
                .mapToDouble(i -> Math.abs(higher[i] - lower[i]) / 2)
                .toArray();
        assertThat(doubtful.field().values()).isEqualTo(exact.field().values());
        assertThat(rms(Dense.plus(added, -1, expected))).isLessThan(0.3 * rms(expected));
        assertThat(doubtful.summary().uncertainty()).isCloseTo(rms(wide), withinPercentage(30));
    }

    @Test
    void aDoubtfulEdgeIsAsDoubtfulInTheResult() {
        Field later = field((x, y) -> 20 + 5 * Math.sin(Math.PI * x), 0.02, 1);
        double[] band = new Engines(
                        "backward-heat", "diffusivity=2e-4 time=2s spacing=25mm edges=fixed:20+-1,insulated", false)
                .solve(Map.of("later", later))
                .standardDeviation()
                .values();

        assertThat(band[0]).isGreaterThan(2 * band[COLUMNS / 2]).isGreaterThan(0.2);
    }

    /** The hot face is at 80 + h · 60 · 0.1 / 0.5, so 20 % of h is 24 K. */
    @Test
    void neitherARegionNorManyFramesShrinkADoubt() {
        Engines stream = new Engines("cauchy", WALL + "convection=10+-20%", true);
        FieldResult result = IntStream.range(0, 12)
                .mapToObj(frame -> stream.solve(shell(80, frame)))
                .reduce((earlier, later) -> later)
                .orElseThrow();

        assertThat(result.summary().frames()).isGreaterThan(5);
        assertThat(result.read(Probe.parse("mean", "", "")).standardDeviation()).isCloseTo(24, within(1.0));
        assertThat(result.read(Probe.parse("max", "", "")).standardDeviation()).isCloseTo(24, within(1.0));
        assertThat(result.budget().shares().get(0).source()).isEqualTo("convection");
        assertThat(result.budget().exact()).containsExactly("layer.thickness", "layer.conductivity", "ambient");
    }

    @Test
    void anExactSolveSaysWhatTypicalDoubtsWouldMakeOfIt() {
        FieldResult exact = new Engines("cauchy", WALL + "convection=10", false).solve(shell(80, 1));
        FieldResult typical = new Engines("cauchy", WALL + "convection=10 doubt=typical", false).solve(shell(80, 1));
        FieldResult known = new Engines("cauchy", WALL + "convection=10+-0 doubt=typical", false).solve(shell(80, 1));

        assertThat(exact.summary().uncertainty()).isLessThan(0.5);
        assertThat(exact.budget().typical().orElseThrow())
                .isCloseTo(typical.summary().uncertainty(), within(1e-9));
        assertThat(exact.budget().advice().orElseThrow()).startsWith("First state the doubts");
        assertThat(typical.budget().exact()).isEmpty();
        // 10 % of the 120 K across the wall, 1 % of it, and 2 K times the Biot number of 2.
        assertThat(known.summary().uncertainty()).isCloseTo(Math.sqrt(12 * 12 + 1.2 * 1.2 + 4 * 4), within(0.3));
    }

    @Test
    void aMapCarriesOneDoubtForAllItsCells() {
        Field later = field((x, y) -> 20 + 5 * Math.cos(3 * Math.PI * x), 0.01, 1);
        String options = "time=2s spacing=25mm edges=insulated diffusivity=";
        FieldResult mapped = new Engines("backward-heat", options + "map+-10%", false)
                .solve(Map.of("later", later, "diffusivity", field((x, y) -> 1e-3, 0, 0)));
        FieldResult plain = new Engines("backward-heat", options + "1e-3+-10%", false).solve(Map.of("later", later));

        assertThat(mapped.budget().shares().get(0).source()).isEqualTo("diffusivity.factor");
        assertThat(mapped.budget().shares().get(0).uncertainty())
                .isCloseTo(plain.budget().shares().get(0).uncertainty(), withinPercentage(10));
    }

    /** A wall of conductivity 1.5 at 300, whose face gives off 500 W/m2 and the jets' pattern. */
    private static Map<String, Field> underJets(double strength, long seed) {
        double[] waves = new Random(0).ints(60, 5, 14).asDoubleStream().toArray();
        BiFunction<Boolean, Double, DoubleBinaryOperator> sum = (cooled, level) -> (x, y) -> level
                + IntStream.range(0, 30)
                        .mapToDouble(i -> {
                            double k = Math.PI * Math.hypot(waves[i] / COLUMNS, waves[i + 30] / ROWS) / 0.025;
                            return strength
                                    * Math.cos(waves[i] * Math.PI * x)
                                    * Math.cos(waves[i + 30] * Math.PI * y)
                                    * (cooled ? -Math.tanh(k * 0.15) / (1.5 * k) : 1);
                        })
                        .sum();
        return Map.of(
                "value",
                field(sum.apply(true, 300 - 500 * 0.15 / 1.5), 0.02, seed),
                "flux",
                field(sum.apply(false, 500.0), 1, -seed));
    }

    @Test
    void aMeasuredFluxRefinesTheConductivityOnlyWhereTheFaceHasPatternsOfItsOwn() {
        String options = "spacing=25mm depth=150mm conductivity=1.1+-30% measuredFlux=true edges=insulated";
        Engines stream = new Engines("cauchy", options, true);
        FieldResult last = IntStream.rangeClosed(1, 6)
                .mapToObj(frame -> stream.solve(underJets(40, frame)))
                .reduce((earlier, later) -> later)
                .orElseThrow();
        FieldResult alone = new Engines("cauchy", options, false).solve(underJets(40, 1));
        FieldResult passive = new Engines("cauchy", options, false).solve(underJets(0, 1));

        for (FieldResult result : List.of(alone, last)) {
            assertThat(known(result, "conductivity").value()).isCloseTo(1.5, within(0.03));
            assertThat(known(result, "conductivity").sd()).isLessThan(0.03);
            assertThat(result.read(Probe.parse("mean", "", "")).value()).isCloseTo(300, within(1.0));
        }
        assertThat(last.summary().frames()).isGreaterThan(2);
        assertThat(known(passive, "conductivity"))
                .isEqualTo(new Budget.Known("conductivity", 1.1, 0.33, false, List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            80    | depth=100mm                                  | ''
            80    | depth=100                                    | unit-missing impossible-temperature
            80    | depth=100mm spacing=25                       | unit-missing
            80    | depth=100mm conductivity=0.005               | impossible-temperature
            -40   | depth=400mm                                  | impossible-temperature
            29315 | depth=100mm                                  | raw-counts
            80    | depth=100mm steps=1000000000                 | noise-amplified
            """)
    void namesTheLikelySlip(double level, String options, String expected) {
        FieldResult result = new Engines(
                        "cauchy", "spacing=25mm conductivity=0.5 convection=15 ambient=20C " + options, false)
                .solve(shell(level, 1));

        assertThat(String.join(
                        " ",
                        codes(result).stream()
                                .filter(code -> !code.equals("uninformative"))
                                .toList()))
                .isEqualTo(expected);
    }

    @Test
    void doesNotBlameTheCameraForAWallThatIsTooThick() {
        Field shell =
                field((x, y) -> 200 + 30 * Math.exp(-20 * (Math.pow(x - 0.4, 2) + Math.pow(y - 0.5, 2))), 0.05, 1);
        FieldResult result = new Engines("cauchy", "spacing=25mm layer=60:1.2 convection=10 ambient=20C", false)
                .solve(Map.of("value", shell));

        assertThat(codes(result))
                .contains("unit-missing", "impossible-temperature")
                .doesNotContain("raw-counts");
    }

    @Test
    void takesBareNumbersForScaledUnitsUnlessOthersHaveUnits() {
        Map<String, Field> later = Map.of("later", field((x, y) -> Math.cos(Math.PI * x), 0.01, 1));

        assertThat(codes(new Engines("backward-heat", "diffusivity=7 time=0.1 spacing=1", false).solve(later)))
                .isEmpty();
        assertThat(codes(new Engines("backward-heat", "diffusivity=7 time=2s spacing=1mm", false).solve(later)))
                .contains("unit-missing");
        assertThat(codes(new Engines("backward-heat", "diffusivity=7mm^2/s time=2s spacing=1", false).solve(later)))
                .contains("unit-missing");
    }
}
