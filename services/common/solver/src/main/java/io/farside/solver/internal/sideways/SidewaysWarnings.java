package io.farside.solver.internal.sideways;

import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Blindness;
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

    private static String places(double[] times, DoubleFunction<String> place) {
        return Arrays.stream(times)
                .sorted()
                .limit(PLACES_NAMED)
                .mapToObj(place)
                .collect(Collectors.joining("; ", "", times.length > PLACES_NAMED ? "; ..." : ""));
    }

    static Warning dropped(String sensor, double[] times, DoubleFunction<String> place) {
        return new Warning(
                "samples-dropped",
                "Left out as stuck or spiked: " + times.length + " of " + sensor + "'s readings ("
                        + places(times, place) + "). Check that sensor and its wiring.");
    }

    static Warning lost(String sensor, String place, double duration) {
        return new Warning(
                "sensor-lost",
                sensor + " gave no usable reading for " + seconds(duration) + ", from " + place
                        + " on. The result there rests on the other sensors, and its band is wider. Check that sensor and its wiring.");
    }

    static Warning blind(String sensor) {
        return new Warning(
                Blindness.BLIND_SPOT,
                "The readings end without " + sensor
                        + ", the sensor nearest to the surface. A change there shows late, or not at all.");
    }

    static Warning repeated(String sensor, double period) {
        return new Warning(
                "readings-repeated",
                sensor + " takes a new value only every " + seconds(period)
                        + ", and the rows between repeat it. Those were not counted as readings. Export each channel at its own times if you can.");
    }

    static Warning jumped(String sensor, double[] times, DoubleFunction<String> place) {
        return new Warning(
                "sudden-step",
                sensor + " changed faster than heat from the surface can make it (" + places(times, place)
                        + "). The estimate starts afresh there, with a wider band. Look for water, a loose contact, or a sensor that is shallower than stated.");
    }

    static Warning swapped(String near, String far) {
        return new Warning(
                "depths-swapped",
                far + " varies more than " + near
                        + ", though it is stated to lie deeper. Unless the heat comes from behind the sensors, their depths are swapped. Depths run from the hidden surface.");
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

    static Warning mismatch(double size, boolean inBand) {
        return new Warning(
                "model-mismatch",
                String.format(
                        Locale.ROOT,
                        "The readings hold structure of about %.2g that no history of the surface can produce. %s Check the depths, the diffusivity, the back and the side loss, or give them doubts for spare sensors to refine.",
                        size,
                        inBand
                                ? "The band was widened for it."
                                : "It was put down to the sensors, and the result may be worse than its band says."));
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
