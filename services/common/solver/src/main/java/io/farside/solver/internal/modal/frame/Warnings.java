package io.farside.solver.internal.modal.frame;

import io.farside.solver.Layout;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Blindness;
import io.farside.solver.internal.modal.screen.Passes;
import io.farside.solver.internal.modal.screen.Screen;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.BitSet;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** Every warning's code and wording. Users' programs rely on the codes. */
public final class Warnings {
    private static final int PLACES_NAMED = 3;

    private static final String MISMATCH = "model-mismatch";

    private Warnings() {}

    public static Warning dropped(String input, Layout layout, BitSet samples) {
        int count = samples.cardinality();
        String places = samples.stream()
                .limit(PLACES_NAMED)
                .mapToObj(sample -> Sampling.place(layout, sample))
                .collect(Collectors.joining("; "));
        return new Warning(
                "samples-dropped",
                count + (count == 1 ? " sample of " : " samples of ") + input
                        + " looked stuck, spiked or saturated and "
                        + (count == 1 ? "was" : "were") + " left out (" + places + (count > PLACES_NAMED ? "; ..." : "")
                        + "). Check those sensors. With smoothing set to none, every sample is kept.");
    }

    public static Warning saturated(String input, Layout layout, Screen.Clipped clipped) {
        return new Warning(
                "saturated",
                String.format(
                        Locale.ROOT,
                        "%s is saturated at %.6g in %d samples, from %s on. They count as \"%s that\", so the result there is"
                                + " a guess from their surroundings, and its band is wide. Use a wider range of the camera.",
                        input,
                        clipped.level(),
                        clipped.samples().cardinality(),
                        Sampling.place(layout, clipped.samples().nextSetBit(0)),
                        clipped.top() ? "at least" : "at most"));
    }

    /** Rows count from 1. */
    public static Warning telemetry(String input, int first, int last) {
        return new Warning(
                "telemetry-rows",
                (first == last ? "Row " + first : "Rows " + first + " to " + last) + " of " + input
                        + " held no image, but probably a camera's telemetry, and the result there is a guess. Crop the frame to the image.");
    }

    /** If a pass was left out, {@code unused} is its first pixel. */
    public static Warning passes(String input, Layout layout, Passes passes, OptionalInt unused) {
        String where = input
                + switch (passes.pattern()) {
                    case CHESSBOARD -> " was read in two passes, as a chessboard";
                    case ROWS -> " was read in two passes, as alternate rows";
                    case COLUMNS -> " was read in two passes, as alternate columns";
                };
        String remedy = unused.isEmpty()
                ? "They were moved to meet"
                : "The pass that holds " + Sampling.place(layout, unused.getAsInt()) + " was left out";
        if (passes.fault() == Passes.Fault.UNREAD) {
            return new Warning(
                    "pass-unread",
                    where + ", but one holds a single value. " + remedy + ". Read both passes before sending a frame.");
        }
        boolean offset = passes.fault() == Passes.Fault.OFFSET;
        return new Warning(
                offset ? "pass-offset" : "pass-stale",
                String.format(
                        Locale.ROOT,
                        "%s, and they differ by %s %.2g. %s, and the band allows for either being the true one. %s",
                        where,
                        offset ? "an offset of" : "up to",
                        2 * Math.abs(passes.half()),
                        remedy,
                        offset
                                ? "Check the camera's calibration."
                                : "One is stale, or the scene moved: read both passes for each frame, or read faster."));
    }

    public static Warning suspect(String input, Layout layout, int sample) {
        return new Warning(
                "sample-suspect",
                "In " + input + ", " + Sampling.place(layout, sample)
                        + " lies far from all the others. It was kept, since the sensors are too far apart to rule out a real feature. If that sensor is faulty, mark it as missing.");
    }

    public static Warning blindSpot() {
        return new Warning(
                Blindness.BLIND_SPOT,
                "Part of the result has no usable sample near it. A peak there would not show, and the band is wide there. Check the sensors that are missing.");
    }

    public static Warning fewSamples(String input, int count) {
        return new Warning(
                "few-samples",
                input + " has only " + count
                        + " usable samples, too few to tell noise from signal. Do not trust the error band.");
    }

    public static Warning shortOfModes(int count) {
        return new Warning(
                "modes-limit",
                "The " + count
                        + " modes computed for this shape, not the noise, limit the result: the data holds finer detail. Raise the setting modes, which takes longer once.");
    }

    public static Warning guessUnused() {
        return new Warning(
                "guess-unused", "Only the method iterate starts from a guess; this result does not depend on it.");
    }

    public static Warning notConverged() {
        return new Warning(
                "not-converged",
                "The area beyond the samples could not be filled in to full accuracy, so the result may be worse near"
                        + " open edges and holes than its band says. State the edges if you know them.");
    }

    public static Warning uninformative() {
        return new Warning(
                "uninformative",
                "The data says almost nothing about the hidden field at this depth or time, beyond its mean. Check the"
                        + " units of the settings; otherwise measure nearer or sooner, or with less noise.");
    }

    public static Warning resonance() {
        return new Warning(
                "resonance",
                "Some modes swing a whole number of half periods between the two snapshots, so their velocity cannot be"
                        + " recovered and is missing from the result. A slightly different time between snapshots shows them.");
    }

    public static boolean isMismatch(Warning warning) {
        return warning.code().equals(MISMATCH);
    }

    public static Warning mismatch(double size, boolean guessedWalls) {
        return new Warning(
                MISMATCH,
                String.format(
                        Locale.ROOT,
                        "The data holds structure of about %.2g that the stated physics and edges cannot produce. It was"
                                + " treated as noise. Check the edges (open is the safe choice), the units and the"
                                + " material's constants.%s",
                        size,
                        guessedWalls
                                ? " The edges were put just beyond the outermost sensors; give a grid that spans the body to say where they are."
                                : ""));
    }

    public static Warning noisierThanStated(String input, double found) {
        return new Warning(
                "noise-understated",
                String.format(
                        Locale.ROOT,
                        "The noise in %s is about %.2g, well above the stated level. Correct noise or sd, or leave"
                                + " it out.",
                        input,
                        found));
    }

    public static Warning quieterThanStated(String input, double stated, double found) {
        return new Warning(
                "noise-overstated",
                String.format(
                        Locale.ROOT,
                        "sd is mostly %.2g or more, but the readings of %s scatter by only about %.2g. It was used as"
                                + " stated, which can smooth real detail away. Check the unit of sd, or leave it out.",
                        stated,
                        input,
                        found));
    }

    public static Warning noiseAmplified() {
        return new Warning(
                "noise-amplified",
                "With these steps or this cutoff, the result holds more amplified noise than signal. Lower them, or leave them out to have them chosen.");
    }

    public static Warning outOfBounds() {
        return new Warning(
                "bounds-conflict",
                "The data points to values well outside min and max, and the result is held within them. Check the"
                        + " bounds and their units.");
    }
}
