package io.farside.solver.internal.engine;

import io.farside.solver.Reading;
import io.farside.solver.Warning;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** When a result cannot give the all-clear, whichever engine made it. */
public final class Blindness {
    /** The code of the warning that no usable sensor is left near some part of a result. */
    public static final String BLIND_SPOT = "blind-spot";

    /** A band that rests on doubtful sensors can be too narrow, so a limit must lie this many deviations beyond it. */
    private static final double SAFE_MARGIN = 4;

    /** The warnings that a sensor which fails without a sign of its own can cause. */
    private static final Set<String> OF_SUSPECT_SENSORS = Set.of(
            "model-mismatch",
            "sample-suspect",
            "few-samples",
            "uninformative",
            "sensor-lost",
            "sudden-step",
            "long-gap");

    private Blindness() {}

    public static boolean isClear(Reading reading, double limit, boolean above) {
        return (above ? limit - reading.value() : reading.value() - limit) > SAFE_MARGIN * reading.standardDeviation();
    }

    /** Why a reading that is near its limit is not to be trusted, if a warning gives cause. */
    public static Optional<String> ofSuspects(
            List<Warning> warnings, Supplier<Reading> reading, double limit, boolean above) {
        return warnings.stream()
                .filter(warning -> OF_SUSPECT_SENSORS.contains(warning.code()))
                .findFirst()
                .filter(warning -> !isClear(reading.get(), limit, above))
                .map(warning -> "The sensors are in doubt, and the limit cannot be ruled out. " + warning.message());
    }
}
