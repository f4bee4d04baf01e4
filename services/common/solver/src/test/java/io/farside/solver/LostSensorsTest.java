package io.farside.solver;

import static io.farside.solver.Engines.codes;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.engine.Inputs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Gaussian spot of 100 in surroundings of 20, under sensors 4 mm apart that see it 2 s later. */
class LostSensorsTest {
    private static final String HEAT = "diffusivity=4mm^2/s time=2s spacing=4mm";
    private static final double BLUR = 16;
    private static final Probe SPOT = Probe.parse("point", "32mm", "");

    @ParameterizedTest
    @CsvSource({"64, 0", "64, 1", "64, 3", "64, 4", "9, 0", "9, 1", "9, 2", "9, 3"})
    void theBandHoldsWhatLostSensorsHide(double variance, int reach) {
        FieldResult result = line(100, variance, i -> Math.abs(i - 8) <= reach);

        Reading reading = result.read(SPOT);
        assertThat(Math.abs(reading.value() - 100)).isLessThan(3 * reading.standardDeviation());
        assertThat(result.standardDeviation().values()[1]).isLessThan(4);
        assertThat(codes(result).contains("blind-spot")).isEqualTo(reach > 0);
    }

    @Test
    void theBandHoldsANarrowSpotOfWhichAPlateShowsOnlyTheFlanks() {
        double[] values = new double[36];
        Random random = new Random(2);
        Arrays.setAll(values, i -> {
            double squares = 16 * (Math.pow(i / 6 - 2, 2) + Math.pow(i % 6 - 2, 2));
            return squares <= 32
                    ? Double.NaN
                    : 20 + 80 * 9 / 25.0 * Math.exp(-squares / 50) + 0.03 * random.nextGaussian();
        });

        Reading reading = new Engines("backward-heat", HEAT, false)
                .solve(Map.of("later", Field.ofShape(values, 6, 6)))
                .read(Probe.parse("point", "8mm,8mm", ""));

        assertThat(Math.abs(reading.value() - 100)).isLessThan(3 * reading.standardDeviation());
    }

    @Test
    void onlyProbesThatLostSensorsInformAreBlind() {
        FieldResult cold = line(20, 64, i -> Math.abs(i - 8) <= 2);

        assertThat(cold.blindness(SPOT, 80, true))
                .hasValueSatisfying(why -> assertThat(why).contains("missing"));
        assertThat(cold.blindness(Probe.parse("max", "", ""), 80, true)).isPresent();
        assertThat(cold.blindness(Probe.parse("mean", "24mm", "40mm"), 80, true))
                .isPresent();
        assertThat(cold.blindness(Probe.parse("max", "0mm", "16mm"), 80, true)).isEmpty();
        assertThat(cold.blindness(Probe.parse("point", "56mm", ""), 20.01, true))
                .isEmpty();
    }

    @Test
    void withOneSensorLostTheRestRuleOutADistantLimitOnly() {
        FieldResult result = line(100, 64, i -> i == 8);

        assertThat(result.blindness(SPOT, 110, true)).isEmpty();
        assertThat(result.blindness(SPOT, 90, false)).isEmpty();
        assertThat(result.blindness(SPOT, 100.5, true)).isPresent();
        assertThat(result.blindness(Probe.parse("max", "", ""), 100.5, true)).isPresent();
    }

    @ParameterizedTest
    @CsvSource({"12", "64"})
    void aHoleInAnArrayOrAnImageBlindsItsOwnPlaceOnly(int side) {
        double[] values = new double[side * side];
        Random random = new Random(3);
        Arrays.setAll(
                values,
                i -> Math.abs(i / side - 3) <= 1 && Math.abs(i % side - 8) <= 1
                        ? Double.NaN
                        : 20 + 0.1 * random.nextGaussian());
        FieldResult result =
                new Engines("backward-heat", HEAT, false).solve(Map.of("later", Field.ofShape(values, side, side)));

        assertThat(result.blindness(Probe.parse("point", "32mm,12mm", ""), 80, true))
                .isPresent();
        assertThat(result.blindness(Probe.parse("point", "12mm,32mm", ""), 80, true))
                .isEmpty();
    }

    @Test
    void aPlaceThatNeverHadASensorIsNoLoss() {
        double[] values = new Random(5).doubles(24, 69.9, 70.1).toArray();
        double[] gradients = new double[values.length];
        Arrays.setAll(gradients, i -> i % 8 == 0 ? values[i] - 70 : Double.NaN);
        BitSet vacant = new BitSet();
        IntStream.range(0, values.length).filter(i -> i % 8 > 0).forEach(vacant::set);
        Map<String, Field> fields =
                Map.of("value", Field.ofShape(values, 24), "gradient", Field.ofShape(gradients, 24));
        Inputs.Fields live = new Inputs.Fields(fields, Map.of("value", new BitSet(), "gradient", vacant));
        Engines engines = new Engines("cauchy", "depth=6mm spacing=4mm edges=insulated want=value", false);
        Probe between = Probe.parse("point", "44mm", "");

        for (FieldResult result : List.of(engines.solve(live), engines.solve(fields))) {
            assertThat(result.read(between).standardDeviation()).isLessThan(1);
            assertThat(result.blindness(between, 80, true)).isEmpty();
        }
        gradients[8] = Double.NaN;
        assertThat(engines.solve(live).blindness(SPOT, 80, true)).isPresent();
    }

    @Test
    void aSurfaceIsBlindWhileItsNearestSensorIsLost() {
        double[] times = new double[400];
        Arrays.setAll(times, row -> row / 2.0);
        Random random = new Random(4);
        double[][] values = new double[2][times.length];
        Arrays.stream(values).forEach(sensor -> Arrays.setAll(sensor, row -> 20 + 0.05 * random.nextGaussian()));
        Engines engines = new Engines("sideways-heat", "sensor=a@4mm,b@20mm diffusivity=7mm^2/s", false);
        Probe surface = Probe.parse("mean", "", "");
        Readings log = new Readings(times, List.of(values), 1);

        Arrays.fill(values[0], 100, 200, Double.NaN);
        assertThat(engines.solve(log).blindness(surface, 250, true)).isEmpty();

        Arrays.fill(values[0], 380, 400, Double.NaN);
        assertThat(engines.solve(log).blindness(surface, 250, true))
                .hasValueSatisfying(why -> assertThat(why).contains("without a,"));
    }

    private static FieldResult line(double peak, double variance, IntPredicate lost) {
        double[] values = new double[16];
        Random random = new Random(1);
        double spread = variance + BLUR;
        Arrays.setAll(
                values,
                i -> 20
                        + (peak - 20) * Math.sqrt(variance / spread) * Math.exp(-Math.pow(4 * i - 32, 2) / (2 * spread))
                        + 0.1 * random.nextGaussian());
        Arrays.setAll(values, i -> lost.test(i) ? Double.NaN : values[i]);
        return new Engines("backward-heat", HEAT, false).solve(Map.of("later", Field.ofShape(values, 16)));
    }
}
