package io.farside.solver.internal.survey;

import io.farside.solver.Warning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.survey.Term.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the user of a survey should hear. */
final class SurveyWarnings {
    static final Warning BOUNDS_CONFLICT = new Warning(
            "bounds-conflict",
            "The readings point to values well outside min and max, and the result is cut off there. Check the bounds and their units.");

    private static final int PLACES_NAMED = 3;
    private static final double UNDERSTATED = 1.5; // More than a fit to a few dozen readings is off by

    /** A result that varies by less than this share of its band shows nothing. */
    private static final double FAINT = 0.5;

    private SurveyWarnings() {}

    static Warning levelAssumed(double height) {
        return new Warning(
                "level-assumed",
                "The readings are at uneven heights, so depth was counted from their mean. The result is at a height of "
                        + brief(height, 6) + " m. To choose another, give toHeight in place of depth.");
    }

    static Warning heightsMissing(long count) {
        return new Warning(
                "samples-dropped",
                "Readings without a height were left out: " + count + " in all. Give their heights to use them.");
    }

    /** {@code variance} is the result's mean one. */
    static List<Warning> of(FittedSurvey fitted, Continuation.Outcome outcome, double variance) {
        Survey survey = fitted.survey();
        Model model = fitted.model();
        List<Warning> warnings = new ArrayList<>(survey.warnings());
        if (model.families().length > 0) {
            warnings.add(
                    new Warning(
                            "line-errors",
                            "The survey's lines differ by offsets of about "
                                    + size(survey, model.variance(Kind.OFFSET) + model.variance(Kind.HEADING))
                                    + ", and drift by about "
                                    + size(survey, model.variance(Kind.DRIFT) + model.variance(Kind.FLUTTER))
                                    + ". That was taken out as far as it can be told from the field, and the band counts the rest. A real feature that runs along a whole line is taken out with it, unless tie lines cross it."));
        }
        double[] spikes = fitted.spikes();
        if (spikes.length > 0) {
            warnings.add(new Warning(
                    "samples-dropped",
                    "Readings that their neighbours contradict were left out: " + spikes.length / 2 + " in all ("
                            + places(survey, spikes)
                            + "). If they are real, read more closely there."));
        }
        if (outcome.lone().length > 0) {
            warnings.add(
                    new Warning(
                            "model-mismatch",
                            "The readings have far more fine detail near " + places(survey, outcome.lone())
                                    + " than elsewhere, as from a lone shallow source. The result smooths it, so the true peak may be many times higher, and the band is wider there. Read lower or more closely there, or choose a higher level."));
        }
        if (model.variance(Kind.CLUTTER) > model.variance(Kind.NOISE)) {
            warnings.add(
                    new Warning(
                            "model-mismatch",
                            "The readings have detail of about " + size(survey, model.variance(Kind.CLUTTER))
                                    + " that is too fine to come from well below the result's level. It was left as it was read, and the band is wider. If sources lie above that level, the result does not hold near them: choose a higher one, and check the units."));
        }
        double noise = Math.sqrt(model.variance(Kind.NOISE));
        if (survey.statedNoise() > 0 && noise > UNDERSTATED * survey.statedNoise()) {
            warnings.add(new Warning(
                    "noise-understated",
                    "The readings' noise is about " + size(survey, noise * noise) + ", not the stated "
                            + brief(survey.scale() * survey.statedNoise(), 2) + ". The larger level was used."));
        }
        if (survey.stations().size() < SurveyEngine.FEW) {
            warnings.add(new Warning(
                    "few-samples",
                    "The survey has only " + survey.stations().size()
                            + " usable readings, too few to tell noise from signal. Do not trust the error band."));
        }
        double mean = Dense.sum(outcome.values()) / outcome.values().length;
        double spread = Arrays.stream(outcome.values())
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow();
        if (outcome.values().length >= SurveyEngine.FEW && spread < FAINT * FAINT * variance) {
            warnings.add(
                    new Warning(
                            "uninformative",
                            "The readings show next to nothing of the field at this level, beyond its mean. Check the units, or choose a level nearer to them."));
        }
        return warnings;
    }

    /** The first few of these pairs of x and y. */
    private static String places(Survey survey, double[] pairs) {
        return IntStream.range(0, Math.min(PLACES_NAMED, pairs.length / 2))
                .mapToObj(i -> "x = " + brief(pairs[2 * i], 7)
                        + (survey.stations().profile() ? "" : ", y = " + brief(pairs[2 * i + 1], 7)) + " m")
                .collect(Collectors.joining("; ", "", pairs.length > 2 * PLACES_NAMED ? "; ..." : ""));
    }

    private static String size(Survey survey, double variance) {
        return brief(survey.scale() * Math.sqrt(variance), 2);
    }

    private static String brief(double value, int digits) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
    }
}
