package io.farside.ingest.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.farside.events.v1.Outcome;
import io.farside.ingest.sensor.SensorHealth;
import io.farside.ingest.sensor.Stamp;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowsTest {
    private static final double NONE = Double.NaN;
    private static final IntPredicate MIDDLE = i -> i >= 5 && i <= 11;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "|| -127 | error-code",
                "|| 85 | error-code",
                "|| -9999 | error-code",
                "errorCodes: [] || -9.9e37 | error-code",
                "errorCodes: [0, 1372] || 0 | error-code",
                "valid: [0, 500] || 501 | out-of-range",
                "valid: [0, 500] | , valid: [30, 50] | 29 | out-of-range"
            })
    void anImpossibleReadingIsNotAveraged(String keys, String ofEight, double bad, String outcome) {
        Rig rig = new Rig(keys == null ? "" : keys, ofEight == null ? "" : ofEight);
        double[] values = {39, bad, 41};
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            rig.send(i / 4.0, sensor -> sensor == 8 ? value : NONE);
        }

        assertThat(rig.flush().means(0)).containsOnly(entry("t8", 40.0));
        assertThat(rig.counts()).containsOnly(entry("used", 2L), entry(outcome, 1L));
    }

    @Test
    void aUsualCodeIsAMeasurementWhereTheSensorIsNearIt() {
        Rig rig = new Rig();
        rig.send(0, i -> i == 0 ? 85 : NONE);
        rig.send(1, i -> i == 0 ? 84.5 : NONE);
        rig.send(2, i -> i <= 1 ? 85 : NONE);

        assertThat(rig.flush().means(1)).containsOnly(entry("t0", 85.0), entry("t1", 85.0));
        assertThat(rig.counts()).containsOnly(entry("used", 3L), entry("error-code", 1L));
    }

    @Test
    void zeroIsACodeOnlyForASensorThatFallsToIt() {
        Rig rig = new Rig();
        for (int second = 0; second <= 8; second++) {
            double[] values = {second == 8 ? 0 : 90 + second % 2, 8 - second, second == 8 ? 0 : 50 - 100 * (second % 2)
            };
            rig.send(second, i -> i < values.length ? values[i] : NONE);
        }

        assertThat(rig.flush().means(8)).containsOnly(entry("t1", 0.0), entry("t2", 0.0));
    }

    @Test
    void aCoarseSensorThatRestsAfterASteepRiseCannotFallToZero() {
        Rig rig = new Rig();
        double[] values = {20, 40, 60, 80, 80, 80, 80, 80, 0};
        for (int second = 0; second < values.length; second++) {
            double value = values[second];
            rig.send(second, i -> i == 0 ? value : NONE);
        }

        assertThat(rig.counts()).containsOnly(entry("used", 8L), entry("error-code", 1L));
    }

    @Test
    void readingsThatWaitedForAFastClockAreMarked() {
        Rig rig = new Rig();
        for (int second = 0; second < 30; second++) {
            int now = second;
            rig.deliver(second, delivery -> {
                Rig.add(delivery, now + 20, i -> i == 8 ? now : NONE);
                Rig.add(delivery, now + 2, i -> i == 8 ? NONE : now);
            });
        }

        assertThat(rig.closed.get(rig.closed.size() - 1).early()).containsExactly("t8");
    }

    @Test
    void theValidRangeIsOfTheValueAfterScaleAndOffset() {
        Rig rig = new Rig("valid: [0, 100]", ", scale: 0.1");
        rig.send(0, i -> i == 8 || i == 9 ? 400 : NONE);

        assertThat(rig.flush().means(0)).containsOnly(entry("t8", 40.0));
        assertThatThrownBy(() -> new Rig("valid: [5, 1]", "")).hasMessageContaining("'valid' of the stream must be");
        assertThatThrownBy(() -> new Rig("", ", hold: soon")).hasMessageContaining("'hold' of sensor 9");
    }

    @Test
    void aHeldReadingStandsUntilItsTimeIsUpAndCountsOnce() {
        Rig rig = new Rig("", ", hold: 3s");
        for (int second = 0; second < 7; second++) {
            int now = second;
            rig.send(second, i -> i == 0 ? now : i == 8 && now == 0 ? 38 : NONE);
            rig.restart();
        }
        rig.flush();

        assertThat(IntStream.range(0, 7).mapToObj(window -> rig.means(window).get("t8")))
                .containsExactly(38.0, 38.0, 38.0, 38.0, null, null, null);
        assertThat(rig.closed.stream().mapToInt(ClosedWindow::received).sum()).isEqualTo(8);
        assertThat(rig.counts()).containsOnly(entry("used", 8L));
    }

    @Test
    void quietSensorsAreHeldUntilOneSaysThatItHasFailed() {
        Rig rig = new Rig("hold: 10min", "");
        rig.send(0, i -> 20 + i);
        rig.fallSilent(3);
        assertThat(rig.closed.get(0).stands()).isEqualTo(599 * Stamp.NANOS_PER_SECOND);
        assertThat(rig.health(8, 100)).isEqualTo(SensorHealth.HELD);
        assertThat(rig.health(8, 601)).isEqualTo(SensorHealth.STALE);

        rig.deliver(100, delivery -> {
            delivery.lose("t8", Rig.at(100));
            delivery.fail(Outcome.BAD_QUALITY, "", "t9", Rig.at(100), "has a bad quality");
            delivery.add("", "t10", Rig.at(100), -127);
        });
        assertThat(rig.waiting()).isZero();
        rig.fallSilent(103);

        assertThat(rig.means(1)).hasSize(13).doesNotContainKeys("t8", "t9", "t10");
        assertThat(rig.counts()).containsOnly(entry("used", 16L), entry("error-code", 1L), entry("bad-quality", 1L));
    }

    @ParameterizedTest
    @CsvSource({"100", "-127", "NaN"})
    void lateNewsEndsAHeldReadingAndDisplacesNoOther(double value) {
        Rig rig = new Rig("hold: 10min", "");
        rig.send(0, i -> 20 + i);
        rig.send(50, i -> i == 0 ? 19 : NONE);
        rig.fallSilent(53);

        rig.deliver(100, delivery -> delivery.add("", "t8", Rig.at(10), value));
        rig.deliver(100, delivery -> delivery.add("", "t9", Rig.at(10), value));
        rig.deliver(100, delivery -> delivery.add("", "t9", Rig.at(51), 30));
        rig.fallSilent(103);

        assertThat(rig.means(2)).hasSize(15).doesNotContainKey("t8").containsEntry("t9", 30.0);
    }

    @Test
    void aQuietSensorHoldsNoFrameBackFromASenderThatLags() {
        Rig rig = new Rig("", ", hold: 10min");
        for (int second = 0; second < 12; second++) {
            int now = second;
            backlog(rig, second + 4, second, second + 1, i -> i != 8 || now == 0);
        }

        assertThat(rig.closed).hasSize(10);
    }

    @Test
    void gatewaysThatReportOnChangeCatchUpOneAfterTheOther() {
        Rig rig = new Rig("hold: 10min", "");
        backlog(rig, 0, 0, 1, i -> true);
        rig.fallSilent(3);
        backlog(rig, 60, 4, 60, MIDDLE.negate());
        backlog(rig, 65, 4, 60, MIDDLE);

        assertThat(rig.counts()).containsOnlyKeys("used");
    }

    @Test
    void aHeldReadingFallsWhenItsNeighboursMoveFar() {
        Rig rig = new Rig("hold: 10min", "");
        double[] sent = new double[Rig.SENSORS];
        for (int second = 0; second < 13; second++) {
            double peak = 40 + 5 * second;
            boolean dead = second > 0;
            rig.send(second, i -> {
                double value = Rig.blurred(peak, i);
                if (Math.abs(value - sent[i]) < 0.5 || (dead && MIDDLE.test(i))) {
                    return NONE;
                }
                sent[i] = value;
                return value;
            });
        }
        rig.flush();

        assertThat(rig.closed.get(12).frozen()).containsExactly("t5", "t6", "t7", "t8", "t9", "t10", "t11");
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "true, 12", "false, 1", "false, 12"})
    void gatewaysCatchUpOneAfterTheOther(boolean middleFirst, int apart) {
        Rig rig = afterFourSeconds();
        backlog(rig, 60, 4, 60, middleFirst ? MIDDLE : MIDDLE.negate());
        rig.restart();
        rig.fallSilent(60 + apart - 0.1);
        backlog(rig, 60 + apart, 4, 60, middleFirst ? MIDDLE.negate() : MIDDLE);

        assertThat(rig.counts()).containsOnly(entry("used", 60L * Rig.SENSORS));
        assertThat(rig.closed).hasSize(58).allMatch(window -> window.received() == Rig.SENSORS);
    }

    @Test
    void aGatewayThatTakesLongToCatchUpIsWaitedFor() {
        Rig rig = afterFourSeconds();
        backlog(rig, 1000, 4, 1000, MIDDLE.negate());
        for (int part = 0; part < 40; part++) {
            backlog(rig, 1001 + part, 1000 + part, 1001 + part, MIDDLE.negate());
            backlog(rig, 1001 + part, 4 + 24 * part, 28 + 24 * part, MIDDLE);
        }

        assertThat(rig.counts()).containsOnlyKeys("used");
    }

    @Test
    void aGatewayThatStaysAwayHoldsTheFramesBackOnlyOnce() {
        Rig rig = afterFourSeconds();
        backlog(rig, 60, 4, 60, MIDDLE.negate());
        for (int second = 60; second < 80; second++) {
            backlog(rig, second, second, second + 1, MIDDLE.negate());
        }
        assertThat(rig.closed).hasSize(78);

        backlog(rig, 200, 80, 200, MIDDLE.negate());

        assertThat(rig.closed).hasSize(198);
    }

    private static Rig afterFourSeconds() {
        Rig rig = new Rig();
        for (int second = 0; second < 4; second++) {
            backlog(rig, second, second, second + 1, i -> true);
        }
        rig.fallSilent(6);
        return rig;
    }

    private static void backlog(Rig rig, double received, int from, int to, IntPredicate gateway) {
        rig.deliver(
                received,
                delivery -> IntStream.range(from, to)
                        .forEach(second -> Rig.add(delivery, second, i -> gateway.test(i) ? 0.5 + second : NONE)));
    }
}
