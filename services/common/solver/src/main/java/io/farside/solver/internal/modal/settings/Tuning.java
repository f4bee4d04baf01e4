package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What the user has set by hand. Whatever is empty is chosen from the data.
 *
 * @param smoothingWavenumber 1/h, or infinity for no smoothing
 * @param noises one standard deviation for all inputs or one for each; empty if unknown
 */
public record Tuning(
        Method method,
        Prior prior,
        Optional<Double> cutoff,
        Optional<Long> steps,
        Optional<Double> smoothingWavenumber,
        List<Double> noises,
        Optional<Double> bound,
        Optional<Double> smoothness,
        double min,
        double max) {

    public enum Method {
        SOFT,
        CUTOFF,
        ITERATE;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What the field is taken to be like. Only the soft cut-off has a prior. */
    public enum Prior {
        AUTO,
        UNIFORM
    }

    static Tuning parse(OptionReader given, int inputs) {
        List<Double> noises = given.list(Option.NOISE).stream()
                .map(text -> OptionReader.aboveZero(Option.NOISE.key(), Dimension.NUMBER, text))
                .toList();
        if (noises.size() > inputs) {
            throw new InvalidInputException("noise lists " + noises.size() + " values for " + inputs
                    + (inputs == 1 ? " input" : " inputs") + ". Write decimals with a point.");
        }
        boolean aPriori = given.has(Option.BOUND) || given.has(Option.SMOOTHNESS);
        if (aPriori && !(given.has(Option.BOUND) && given.has(Option.SMOOTHNESS) && given.has(Option.NOISE))) {
            throw new InvalidInputException(
                    "The a priori choice needs all of noise, bound and smoothness. Leave bound and smoothness out to"
                            + " have the cut-off chosen from the data.");
        }
        Optional<Long> steps = given.text(Option.STEPS).map(Tuning::steps);
        Method implied = given.has(Option.CUTOFF) || aPriori ? Method.CUTOFF : Method.SOFT;
        Method method = given.has(Option.METHOD)
                ? Method.valueOf(
                        given.choice(Option.METHOD, "soft", "cutoff", "iterate").toUpperCase(Locale.ROOT))
                : steps.map(any -> Method.ITERATE).orElse(implied);
        if (steps.isPresent() && method != Method.ITERATE) {
            throw new InvalidInputException("steps belongs to the method iterate, but method is " + method.key() + ".");
        }
        double min = given.number(Option.MIN).orElse(Double.NEGATIVE_INFINITY);
        double max = given.number(Option.MAX).orElse(Double.POSITIVE_INFINITY);
        if (min >= max) {
            throw new InvalidInputException("min must be below max, but they are " + min + " and " + max + ".");
        }
        return new Tuning(
                method,
                Prior.valueOf(given.choice(Option.PRIOR, "auto", "uniform").toUpperCase(Locale.ROOT)),
                given.positive(Option.CUTOFF),
                steps,
                smoothingWavenumber(given, steps.isPresent()),
                noises,
                given.text(Option.BOUND)
                        .map(text -> OptionReader.aboveZero(Option.BOUND.key(), Dimension.NUMBER, text)),
                given.positive(Option.SMOOTHNESS),
                min,
                max);
    }

    private static long steps(String text) {
        try {
            long steps = new BigDecimal(text).longValueExact();
            if (steps >= 0) {
                return steps;
            }
        } catch (NumberFormatException | ArithmeticException e) {
            // Refused below, in the same words as a negative number.
        }
        throw new InvalidInputException("steps must be a whole number from 0 to 9e18, but is '" + text + "'.");
    }

    private static Optional<Double> smoothingWavenumber(OptionReader given, boolean plainIterate) {
        String text = given.text(Option.SMOOTHING).orElse("auto");
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "auto" -> plainIterate ? Optional.of(Double.POSITIVE_INFINITY) : Optional.empty();
            case "none" -> Optional.of(Double.POSITIVE_INFINITY);
            default -> Optional.of(1 / given.positive(Option.SMOOTHING, text));
        };
    }

    /** Whether the prior may follow the data. A band that is set by hand is kept to. */
    public boolean adapts() {
        return prior == Prior.AUTO && cutoff.isEmpty() && smoothingWavenumber.isEmpty() && bound.isEmpty();
    }

    /** Whether the data must be used as it is, with no mode dropped and no sample altered. */
    public boolean keepsDataWhole() {
        return steps.isPresent()
                || smoothingWavenumber.filter(limit -> limit.isInfinite()).isPresent();
    }

    /** The stated noise of the input at this place in the problem's list, or 0. */
    public double noise(int input) {
        return noises.isEmpty() ? 0 : noises.get(input % noises.size());
    }
}
