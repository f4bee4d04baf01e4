package io.farside.solver.internal.sideways;

import io.farside.solver.Warning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** The warnings' codes and wording. Users' programs rely on the codes, which the other problems share where they fit. */
final class SidewaysWarnings {
    private static final int PLACES_NAMED = 3; // Keeps a warning to a line or two

    private SidewaysWarnings() {}

    static String seconds(double time) {
        return new BigDecimal(time, new MathContext(7)).stripTrailingZeros().toPlainString() + " s";
    }

    static Warning dropped(String sensor, double[] times, DoubleFunction<String> place) {
        String places = Arrays.stream(times)
                .sorted()
                .limit(PLACES_NAMED)
                .mapToObj(place)
                .collect(Collectors.joining("; "));
        return new Warning(
                "samples-dropped",
                "Left out as stuck or spiked: " + times.length + " of " + sensor + "'s readings (" + places
                        + (times.length > PLACES_NAMED ? "; ..." : "") + "). Check that sensor and its wiring.");
    }

    static Warning uninformative(double diffusionTime, double duration) {
        return new Warning(
                "uninformative",
                String.format(
                        Locale.ROOT,
                        "The readings say almost nothing about the surface. Heat takes about %.3g s to reach the first sensor, and they span %.3g s."
                                + " Check the units of the depths, the diffusivity and the times; otherwise log for longer, or measure nearer.",
                        diffusionTime / 2,
                        duration));
    }

    static Warning mismatch(double size) {
        return new Warning(
                "model-mismatch",
                String.format(
                        Locale.ROOT,
                        "The readings hold structure of about %.2g that no history of the surface can produce. It was put down to the sensors, and the"
                                + " result may be worse than its band says. Check the depths, the diffusivity, the back and the side loss.",
                        size));
    }

    static Warning late(int rows) {
        return new Warning(
                "rows-late",
                "Left out for being no later than the stream's newest reading: " + rows
                        + " of this frame's rows. Send a log's parts in order, without overlap.");
    }

    static Warning gap(String place) {
        return new Warning(
                "long-gap",
                "No sensor was read for a long time around " + place + ". The result there only joins its neighbours.");
    }
}
