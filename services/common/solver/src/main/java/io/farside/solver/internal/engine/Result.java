package io.farside.solver.internal.engine;

import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.Warning;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An engine's answer, of one of the kinds that files, routes and the page can show. */
public sealed interface Result permits FieldResult, HistoryResult {
    enum Kind {
        FIELD,
        HISTORY
    }

    /** Its summary as JSON's kinds of value, in the order in which to show them. */
    Map<String, Object> describe();

    List<Warning> warnings();

    Budget budget();

    /** Throws {@code InvalidInputException} if the result has no value for the probe. */
    Reading read(Probe probe);

    /**
     * Why sensors that are gone or suspect keep the result from ruling out that the probe is past its limit, as a
     * sentence. Empty if the sensors that inform it are sound, or if the rest rule it out all the same.
     */
    Optional<String> blindness(Probe probe, double limit, boolean above);
}
