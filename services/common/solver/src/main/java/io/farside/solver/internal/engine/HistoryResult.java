package io.farside.solver.internal.engine;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A surface over time. In a stream it replaces what was said of those times before.
 *
 * @param revised empty while there are too few readings
 * @param instants those of its times, in nanoseconds since 1970
 * @param until that of the newest reading
 * @param delay how far behind that the running estimate is, in seconds
 */
public record HistoryResult(Optional<SurfaceHistory> revised, long[] instants, long until, double delay, Budget budget)
        implements Result {
    /** A longer delay would overflow as nanoseconds. */
    private static final double LONGEST_DELAY = 1e9;

    /** {@code until} is in seconds from {@code origin}, as the history's times are. */
    public static HistoryResult of(
            Optional<SurfaceHistory> revised, long origin, double until, double delay, Budget budget) {
        long[] instants = revised.stream()
                .flatMapToDouble(history -> Arrays.stream(history.times()))
                .mapToLong(time -> origin + Math.round(time * 1e9))
                .toArray();
        return new HistoryResult(revised, instants, origin + Math.round(until * 1e9), delay, budget);
    }

    /** The place of the running estimate: the newest value that is old enough. */
    public OptionalInt running() {
        long latest = until - Math.round(Math.min(delay, LONGEST_DELAY) * 1e9);
        return IntStream.range(0, instants.length)
                .filter(row -> instants[row] <= latest)
                .max();
    }

    @Override
    public Map<String, Object> describe() {
        return revised.map(history -> budget.addedTo(history.summary().asMap())).orElse(Map.of("warnings", List.of()));
    }

    @Override
    public List<Warning> warnings() {
        return revised.map(history -> history.summary().warnings()).orElse(List.of());
    }

    /** A surface is one place, so every probe reads the running estimate. */
    @Override
    public Reading read(Probe probe) {
        int row = running()
                .orElseThrow(() -> new InvalidInputException("There are too few readings for an estimate yet."));
        SurfaceHistory.Curve temperature = revised.orElseThrow().temperature();
        return new Reading(temperature.values()[row], temperature.deviations()[row]);
    }

    /** A nearest sensor that has come loose or stuck shows only in varying less than a deeper one. */
    @Override
    public Optional<String> blindness(Probe probe, double limit, boolean above) {
        return warnings().stream()
                .filter(warning ->
                        Set.of(Blindness.BLIND_SPOT, "depths-swapped").contains(warning.code()))
                .map(Warning::message)
                .findFirst()
                .or(() -> Blindness.ofSuspects(warnings(), () -> read(probe), limit, above));
    }
}
