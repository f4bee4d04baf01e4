package io.farside.ingest.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.ingest.sensor.SensorHealth;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreezeCheckTest {
    private static final int STOP = 20;

    private final Random random = new Random(5);
    private final double[] last = new double[Rig.SENSORS];

    @ParameterizedTest
    @CsvSource({
        // From, to, step, the spot's rise in a window, and the repeats by which they must be found.
        "8, 8, 0.001, 0, 5",
        "8, 8, 0.001, 4, 1",
        "7, 8, 0.001, 4, 1",
        "5, 11, 0.001, 0, 2",
        "0, 15, 0.001, 4, 1",
        "0, 15, 0.0625, 4, 2",
        "8, 8, 0.0625, 4, 1",
        "7, 8, 0.5, 4, 3",
        "5, 11, 0.5, 4, 9",
        "8, 8, 1, 4, 4"
    })
    void sensorsThatRepeatAreLeftOut(int from, int to, double step, double rise, int within) {
        Rig rig = new Rig();
        for (int window = 0; window < STOP + 12; window++) {
            send(rig, window, 40 + rise * Math.max(0, window - STOP + 1), step, window < STOP ? 99 : from, to);
            rig.restart();
        }
        rig.flush();

        List<String> ids =
                IntStream.rangeClosed(from, to).mapToObj(i -> "t" + i).toList();
        assertThat(rig.closed.subList(0, STOP))
                .allMatch(window -> window.frozen().isEmpty());
        assertThat(rig.closed.subList(STOP - 1 + within, STOP + 12)).allSatisfy(window -> {
            assertThat(window.frozen()).containsAll(ids);
            assertThat(window.means().getValuesMap().keySet()).doesNotContainAnyElementsOf(ids);
            assertThat(window.received()).isEqualTo(Rig.SENSORS);
        });
        assertThat(rig.health(8, STOP + 12)).isEqualTo(SensorHealth.FROZEN);
    }

    @ParameterizedTest
    @CsvSource({"1", "0.5", "0.25", "0.2777777", "0.125", "0.1", "0.0625", "0.03", "0.01", "0.001"})
    void workingSensorsAreNotFrozenHoweverCoarse(double step) {
        Rig rig = new Rig();
        for (int window = 0; window < 1500; window++) {
            // Steady, then a ramp, then steady with a slow drift across the steps.
            double peak = 40 + Math.min(60, 2 * Math.max(0, window - 300)) + 1e-3 * Math.max(0, window - 700);
            send(rig, window, peak, step, 99, 99);
        }

        assertThat(rig.closed).hasSize(1498);
        assertThat(IntStream.range(0, 1498)
                        .filter(window -> !rig.closed.get(window).frozen().isEmpty()))
                .isEmpty();
    }

    @Test
    void oneCoarseSensorAmongFineOnesIsNotFrozen() {
        Rig rig = new Rig();
        for (int window = 0; window < 200; window++) {
            rig.send(window, i -> i == 8 ? 38 : Rig.blurred(40, i) + 0.1 * random.nextGaussian());
        }

        assertThat(rig.closed).hasSize(198).allMatch(window -> window.frozen().isEmpty());
    }

    @Test
    void aSensorThatNeverMovedIsJudgedByTheOthersAndReturnsWhenItMoves() {
        Rig rig = new Rig();
        for (int window = 0; window < 13; window++) {
            boolean stuck = window < 12;
            rig.send(window, i -> i == 8 && stuck ? 21.337 : Rig.blurred(90, i) + 0.1 * random.nextGaussian());
        }
        rig.flush();

        assertThat(rig.closed.get(11).frozen()).containsExactly("t8");
        assertThat(rig.means(12)).containsKey("t8");
    }

    @Test
    void sensorsWhoseNoiseIsOnlyAsLargeAsTheirStepAreFoundToo() {
        for (int trial = 0; trial < 20; trial++) {
            Rig rig = new Rig();
            for (int quarter = 0; quarter < 4 * 40; quarter++) {
                send(rig, quarter / 4.0, 40, 0.1, quarter < 4 * 25 ? 99 : 7, 8);
            }
            assertThat(rig.flush().closed.get(39).frozen()).contains("t7", "t8");
        }
    }

    @Test
    void aHoldDoesNotExcuseSensorsThatReportInEveryWindow() {
        Rig rig = new Rig("hold: 5s", "");
        for (int window = 0; window <= STOP; window++) {
            send(rig, window, 40, 0.001, window < STOP ? 99 : 0, 15);
        }

        assertThat(rig.flush().closed.get(STOP).frozen()).hasSize(Rig.SENSORS);
    }

    @Test
    void manyReadingsInAWindowShowAFreezeInOne() {
        Rig rig = new Rig();
        for (int tenth = 0; tenth < 210; tenth++) {
            send(rig, tenth / 10.0, 40, 0.01, tenth < 200 ? 99 : 8, 8);
        }
        rig.flush();

        assertThat(rig.closed.subList(0, 20)).allMatch(window -> window.frozen().isEmpty());
        assertThat(rig.closed.get(20).frozen()).containsExactly("t8");
    }

    @ParameterizedTest
    @CsvSource({"0.3, 1000", "0.5, 1000", "0.5, 7", "1, 7"})
    void sensorsThatReportOnChangeAreNotFrozen(double deadBand, int heartbeat) {
        Rig rig = new Rig("hold: 1h", "");
        for (int window = 0; window < 200; window++) {
            boolean beats = window % heartbeat == 0;
            double peak = 40 + Math.min(60, Math.max(0, window - 50));
            rig.send(window, i -> {
                double value = Rig.blurred(peak, i) + 0.1 * random.nextGaussian();
                if (!beats && Math.abs(value - last[i]) < deadBand) {
                    return Double.NaN;
                }
                last[i] = value;
                return value;
            });
        }

        assertThat(rig.closed.stream().flatMap(window -> window.frozen().stream()))
                .isEmpty();
        assertThat(rig.closed).hasSizeGreaterThan(50);
    }

    @Test
    void aSensorThatIsStatedToBeSteadyMayRepeat() {
        Rig rig = new Rig("", ", steady: true");
        for (int window = 0; window < 30; window++) {
            send(rig, window, 40 + 2 * window, 0.001, window < 10 ? 99 : 8, 8);
        }

        assertThat(rig.closed).hasSize(28).allMatch(window -> window.frozen().isEmpty());
    }

    private void send(Rig rig, double window, double peak, double step, int frozenFrom, int frozenTo) {
        IntToDoubleFunction values = i -> {
            if (i < frozenFrom || i > frozenTo) {
                last[i] = step * Math.rint((Rig.blurred(peak, i) + 0.1 * random.nextGaussian()) / step);
            }
            return last[i];
        };
        rig.send(window, values);
    }
}
