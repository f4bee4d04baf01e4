package io.farside.solver;

import static io.farside.solver.Fields.solver;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad settings and inputs are refused in words that name the cause, and good ones mean what they say. */
class RefusalsTest {
    private static final Field PLATE = Field.ofShape(new double[] {1, 2, 3, 2, 4, 3}, 2, 3);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time=-1                  | time must be greater than zero
            time=3m                  | time must be a time
            time=1,5                 | decimals with a point
            time=NaN                 | but is 'NaN'
            spacing=3kg              | unit 'kg'
            spacing=1,2,3            | the data is 2-D
            diffusivity=1mm/s        | must be a diffusivity
            diffusivty=1             | is not a setting of backward-heat
            later=frame.csv          | comes with each frame
            edges=fixed              | fixed:VALUE
            edges=open,open,open     | lists 3 kinds
            edges=periodic,open,open,open | only one periodic side along x
            edges=fixed:0 samples=nodes | Both samples along y
            steps=2.5                | whole number
            steps=3 method=soft      | steps belongs to the method iterate
            bound=1                  | all of noise, bound and smoothness
            noise=0,1                | greater than zero
            min=2 max=1              | min must be below max
            grid=0:1                 | FROM:TO:COUNT
            grid=0:1:5               | lists 1 ranges
            grid=0:99:5,0:1:5        | along x, which is outside
            """)
    void badSettings(String options, String cause) {
        assertThatThrownBy(() -> solver("backward-heat", "diffusivity=1 time=1 spacing=1 " + options)
                        .solve(Map.of("later", PLATE)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    private static void assertRefused(String options, Map<String, Field> inputs, String cause) {
        assertThatThrownBy(() -> solver("cauchy", "depth=1 " + options).solve(inputs))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void badInputs() {
        double nan = Double.NaN;
        assertRefused("insulated", Map.of("value", PLATE), "spacing is needed");
        assertRefused("spacing=1", Map.of("value", PLATE), "insulated, decaying and convection");
        assertRefused("spacing=1 decaying", Map.of("value", PLATE, "gradient", PLATE), "only one of");
        assertRefused("spacing=1", Map.of("value", PLATE, "gradient", Field.ofShape(PLATE.values(), 3, 2)), "3 x 2");
        assertRefused("spacing=1 insulated", Map.of("value", Field.ofShape(new double[] {nan, nan}, 2)), "no values");
        assertRefused("spacing=1 insulated", Map.of("value", Field.ofShape(new double[] {4}, 1)), "single place");
        assertRefused(
                "spacing=1 insulated",
                Map.of("value", Field.ofShape(new double[] {1, 2, 3, Double.POSITIVE_INFINITY}, 2, 2)),
                "infinite at row 2, column 2");
    }

    @ParameterizedTest
    @CsvSource({
        "25mm, 2min, 1e4cm^2/s",
        "2.5cm, 120000ms, 1m2/s",
        "25000µm, 120s, 1e6mm²/s",
        "0.025m, 1.2e2, 3600m^2/h",
        "2.5e7nm, 120, 1m^2*s^-1"
    })
    void unitsGiveTheSameAnswerAsSi(String spacing, String time, String diffusivity) {
        Map<String, Field> later = Map.of("later", PLATE);
        Solution given = solver("backward-heat", "spacing=" + spacing + " time=" + time + " diffusivity=" + diffusivity)
                .solve(later);
        assertThat(given.field().values())
                .isEqualTo(solver("backward-heat", "spacing=0.025 time=120 diffusivity=1")
                        .solve(later)
                        .field()
                        .values());
    }
}
