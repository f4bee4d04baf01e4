package io.farside.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.farside.solver.internal.sideways.Track;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import io.farside.solver.internal.sideways.series.LiveScreen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stream's two stages, without the services around them. */
class SidewaysStreamTest {
    private static final ThermalWaves WALL = new ThermalWaves(1, 0);
    private static final Rig RIG = RigOptions.parse(Map.of("sensor", "near@10mm,far@20mm", "diffusivity", "12mm^2/s"));

    private final NavigableMap<Double, Double> history = new TreeMap<>();
    private final Map<Double, Double> deviations = new HashMap<>();
    private final int[] dropped = new int[2];
    private final List<Warning> warnings = new ArrayList<>();
    private LiveScreen screen = LiveScreen.empty(RIG);
    private Track track = Track.empty(RIG);

    private Optional<SurfaceHistory> post(Readings log, int from, int to) {
        LiveScreen.Outcome screened = screen.add(
                RIG,
                new Readings(
                        Arrays.copyOfRange(log.times(), from, to),
                        log.values().stream()
                                .map(column -> Arrays.copyOfRange(column, from, to))
                                .toList(),
                        1));
        Track.Outcome outcome = track.add(RIG, screened.screened());
        screen = screened.next();
        track = outcome.next();
        outcome.revised().ifPresent(revised -> {
            history.tailMap(revised.times()[0]).clear();
            for (int i = 0; i < revised.times().length; i++) {
                history.put(revised.times()[i], revised.temperature().values()[i]);
                deviations.put(revised.times()[i], revised.temperature().deviations()[i]);
            }
            Arrays.setAll(
                    dropped,
                    sensor -> dropped[sensor]
                            + revised.summary().inputs().get(sensor).dropped());
            warnings.addAll(revised.summary().warnings());
        });
        return outcome.revised();
    }

    private void postAll(Readings log, int rowsEach) {
        for (int from = 0; from < log.times().length; from += rowsEach) {
            post(log, from, Math.min(log.times().length, from + rowsEach));
        }
    }

    /** The largest, apart from the two ends. */
    private double error() {
        Map<Double, Double> inner = history.subMap(10.0, history.lastKey() - 5);
        assertThat(inner).hasSizeGreaterThan(100);
        return inner.entrySet().stream()
                .mapToDouble(point ->
                        Math.abs(point.getValue() - WALL.temperature(0, new double[] {point.getKey()})[0]))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"1500, 0.4, 25", "4500, 0.4, 3700", "12000, 0.005, 333"})
    void followsTheSurfaceWithABoundedState(int rows, double interval, int rowsEach) {
        postAll(WALL.readings(ThermalWaves.evenly(rows, interval), 0.05, 1, 10, 20), rowsEach);
        assertThat(error()).isLessThan(0.4);
        assertThat(track.bins().opened()).hasSizeLessThan(520);
        assertThat(warnings).isEmpty();
    }

    @Test
    void waitsForEnoughReadingsAndThenSharpensTheNewestValues() {
        Readings log = WALL.readings(ThermalWaves.evenly(720, 0.4), 0.05, 2, 10, 20);
        assertThat(post(log, 0, 5)).isEmpty();
        SurfaceHistory first = post(log, 5, 700).orElseThrow();
        SurfaceHistory second = post(log, 700, 720).orElseThrow();
        int then = first.times().length - 1;
        int now = Arrays.binarySearch(second.times(), first.times()[then]);
        assertThat(second.times()).hasSizeLessThan(100);
        assertThat(second.temperature().deviations()[now])
                .isLessThan(first.temperature().deviations()[then] / 3);
    }

    @Test
    void reportsASpikeAtAFramesEndOnceAndKeepsAStuckSensorOut() {
        Readings log = WALL.readings(ThermalWaves.evenly(600, 0.4), 0.05, 3, 10, 20);
        log.values().get(0)[0] = -9999;
        log.values().get(0)[199] = 900;
        Arrays.fill(log.values().get(1), 300, 500, 25);
        postAll(log, 20);
        assertThat(dropped).containsExactly(2, 200);
        // Without its back boundary the surface is in doubt, and the band must say so.
        assertThat(history)
                .allSatisfy((time, value) -> assertThat(value)
                        .as("at %s s", time)
                        .isCloseTo(
                                WALL.temperature(0, new double[] {time})[0],
                                within(4 * deviations.getOrDefault(time, 0.0))));
        assertThat(warnings).extracting(Warning::code).containsOnly("samples-dropped", "sensor-lost");
        assertThat(warnings)
                .filteredOn(warning -> warning.message().contains("near"))
                .hasSize(2);
    }

    @Test
    void leavesOutRowsThatItHasAlreadyHad() {
        Readings log = WALL.readings(ThermalWaves.evenly(200, 0.4), 0.05, 4, 10, 20);
        post(log, 0, 100);
        post(log, 90, 200);
        assertThat(history).hasSize(200);
        assertThat(warnings).extracting(Warning::code).containsExactly("rows-late");
        assertThatThrownBy(() -> post(log, 0, 200)).hasMessageContaining("only moves forward");
    }
}
