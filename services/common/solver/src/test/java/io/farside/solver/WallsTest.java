package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.codes;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.plus;
import static io.farside.solver.Fields.rms;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.times;
import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers, pipes and cooled faces, against the conduction equation marched through the wall in small steps. */
class WallsTest {
    private static final String LAYERS = "layer=10mm:45,60mm:2 ";
    private static final Layout LINE = cells(0.0125, 80);

    /** One mode's value and heat flux at the hidden face of LAYERS, from those at the measured one. */
    private static double[] march(double value, double flux, double around, double along, double radius) {
        double step = 1e-6;
        double u = value;
        double flow = flux;
        for (int i = 0; i < 70_000; i++) {
            double conductivity = i < 10_000 ? 45 : 2;
            double area = 1 - (i + 0.5) * step / radius;
            u += flow / (conductivity * area) * step / 2;
            flow += conductivity * area * (Math.pow(around / area, 2) + along * along) * u * step;
            u += flow / (conductivity * area) * step / 2;
        }
        return new double[] {u, flow / (1 - 0.07 / radius)};
    }

    private static Field map(Field field, DoubleUnaryOperator change) {
        return new Field(
                field.layout(), Arrays.stream(field.values()).map(change).toArray());
    }

    /** Compares the variation, which the large mean would hide. */
    private static void assertRecovers(Solution solution, double mean, double amplitude, Field mode, double limit) {
        assertThat(error(map(solution.field(), v -> v - mean), times(amplitude, mode)))
                .isLessThan(limit);
        assertThat(codes(solution)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"insulated", "open"})
    void aLayeredWallCooledByAir(String edges) {
        Field mode = sample(LINE, x -> Math.cos(3 * PI * x[0]));
        double[] mean = march(300, 25 * 280, 0, 0, Double.POSITIVE_INFINITY);
        double[] wave = march(10, 25 * 10, 3 * PI, 0, Double.POSITIVE_INFINITY);
        Map<String, Field> shell = Map.of("value", noisy(map(mode, m -> 300 + 10 * m), 1e-3, 1));
        String options = LAYERS + "convection=25 ambient=20 edges=" + edges;
        double limit = edges.equals("open") ? 0.01 : 2e-4;
        Solution temperature = solver("cauchy", options).solve(shell);
        assertRecovers(temperature, mean[0], wave[0], mode, limit);
        assertThat(temperature.summary().inputs())
                .extracting(InputSummary::name)
                .containsExactly("value");
        assertRecovers(solver("cauchy", options + " want=flux").solve(shell), mean[1], wave[1], mode, 5 * limit);
        assertRecovers(
                solver("cauchy", options + " want=gradient").solve(shell), mean[1] / 2, wave[1] / 2, mode, 5 * limit);
    }

    @ParameterizedTest
    @CsvSource({
        "ambient=20C, 1, 0",
        "ambient=293.15K, 1, 273.15",
        "ambient=68F, 1.8, 32",
        "ambient=20C temperatureUnit=F, 1.8, 32"
    })
    void aRadiatingShellOnAnyScale(String ambient, double degrees, double zero) {
        Field shell = sample(LINE, x -> 300 + 60 * Math.cos(2 * PI * x[0]));
        Field flux =
                map(shell, c -> 8 * (c - 20) + 0.9 * 5.670374e-8 * (Math.pow(c + 273.15, 4) - Math.pow(293.15, 4)));
        Field value = sample(LINE, x -> 0);
        Field hiddenFlux = value;
        for (int m = 0; m < 12; m += 2) {
            double k = m * PI;
            Field mode = sample(LINE, x -> Math.cos(k * x[0]));
            double[] hidden = march(share(shell, mode), share(flux, mode), k, 0, Double.POSITIVE_INFINITY);
            value = plus(value, hidden[0], mode);
            hiddenFlux = plus(hiddenFlux, hidden[1], mode);
        }
        Map<String, Field> camera = Map.of("value", map(noisy(shell, 1e-3, 2), c -> degrees * c + zero));
        String options = LAYERS + "edges=insulated convection=8 emissivity=0.9 " + ambient;
        Field got = map(solver("cauchy", options).solve(camera).field(), t -> (t - zero) / degrees);
        assertThat(rms(plus(got, -1, value))).isLessThan(0.2);
        assertThat(error(solver("cauchy", options + " want=flux").solve(camera).field(), hiddenFlux))
                .isLessThan(2e-3);

        String unit = degrees == 1 ? "" : "temperatureUnit=F";
        Field measured = solver("cauchy", LAYERS + "edges=insulated measuredFlux " + unit)
                .solve(Map.of("value", camera.get("value"), "flux", noisy(flux, 0.1, 3)))
                .field();
        assertThat(rms(plus(map(measured, t -> (t - zero) / degrees), -1, value)))
                .isLessThan(0.2);
    }

    private static double share(Field field, Field mode) {
        return (Math.pow(rms(plus(field, 1, mode)), 2) - Math.pow(rms(plus(field, -1, mode)), 2))
                / 4
                / Math.pow(rms(mode), 2);
    }

    @Test
    void anUnrolledImageOfALinedPipe() {
        double radius = 0.12;
        Field mode = Field.ofShape(
                sample(cells(1, 20, 36), x -> Math.sin(3 * 2 * PI * x[0] / 36 + 1) * Math.cos(4 * PI * x[1] / 20))
                        .values(),
                20,
                36);
        double[] mean = march(90, 12 * 70, 0, 0, radius);
        double[] wave = march(2, 12 * 2, 3 / radius, 4 * PI / 0.4, radius);
        Map<String, Field> shell = Map.of("value", noisy(map(mode, m -> 90 + 2 * m), 1e-5, 4));
        String options = LAYERS + "outerRadius=120mm spacing=20mm edges=insulated convection=12 ambient=20";
        assertRecovers(solver("cauchy", options).solve(shell), mean[0], wave[0], mode, 1e-4);
        assertRecovers(solver("cauchy", options + " want=flux").solve(shell), mean[1], wave[1], mode, 1e-4);
    }

    @Test
    void evenlySpacedSensorsOnPartOfAPipeStayWhereTheyAre() {
        Field mode = sample(cells(0.02, 20), x -> Math.cos(2 * x[0] / 0.1));
        Solution solution =
                solver("cauchy", "outerRadius=0.1 depth=0.03 insulated").solve(Map.of("value", noisy(mode, 1e-4, 7)));
        assertRecovers(solution, 0, Math.cosh(2 * Math.log(0.1 / 0.07)), mode, 0.01);
    }

    @Test
    void aSensorFarFromAllOthersInASmallRingIsDroppedOrNamed() {
        Solver solver = solver("cauchy", "outerRadius=0.1 depth=0.01 insulated");
        double[] ring = {83, 82.1, 80, 77.9, 77, 77.9, 0, 82.1};
        Solution dead = solver.solve(Map.of("value", Field.ofShape(ring, 8)));
        assertThat(codes(dead)).containsExactly("samples-dropped", "blind-spot");
        assertThat(dead.field().values()[6]).isBetween(79.0, 81.0);
        ring[6] = 400;
        assertThat(codes(solver.solve(Map.of("value", Field.ofShape(ring, 8))))).contains("sample-suspect");
    }

    /** Round an insulated pipe, a mode of order m grows inwards by cosh(m·ln(R/r)). */
    @Test
    void sensorsAtUnevenPlacesRoundAPipe() {
        Layout ring = new Layout.Points(
                1,
                Arrays.stream(Fields.scattered(1, 30, 5).coordinates())
                        .map(x -> 0.2 * PI * x)
                        .toArray());
        Field mode = sample(ring, x -> Math.cos(2 * x[0] / 0.1 - 1));
        Solution solution = solver("cauchy", "outerRadius=0.1 depth=0.03 insulated")
                .solve(Map.of("value", noisy(map(mode, m -> 150 + 9 * m), 1e-3, 6)));
        assertRecovers(solution, 150, 9 * Math.cosh(2 * Math.log(0.1 / 0.07)), mode, 2e-3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "depth=1 convection=5 ambient=20 | need conductivity",
                "layer=1:2 convection=5 | needs ambient",
                "layer=1:2 emissivity=0.9 ambient=20 | the data's scale",
                "layer=1:2 emissivity=0.9 ambient=293K | no likely temperature on the stated scale",
                "layer=1:2 convection=5 ambient=293K | Set temperatureUnit",
                "depth=1mm insulated outerRadius=0.1 | of a circumference of 0.628",
                "layer=1:2 insulated ambient=20 | ambient has no effect",
                "layer=1:2 depth=1 insulated | takes the place of",
                "layer=10mm insulated | THICKNESS:CONDUCTIVITY",
                "layer=1:2 insulated convection=5 ambient=20 | only one",
                "depth=1 insulated outerRadius=1 | no bore",
                "depth=1 decaying outerRadius=2 | open space"
            })
    void contradictionsAreRefused(String options, String cause) {
        assertThatThrownBy(() -> solver("cauchy", options).solve(Map.of("value", sample(LINE, x -> x[0] - 5))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
