package io.farside.solver.internal.survey;

import io.farside.solver.Band;
import io.farside.solver.Field;
import io.farside.solver.InputSummary;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.Snapshot;
import io.farside.solver.Summary;
import io.farside.solver.internal.engine.Blindness;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.FieldResult;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A survey's answer. It was found in one step, so it has no iterates.
 *
 * @param fitted is kept for the doubt of a mean, which depends on the region
 * @param shift the part of each deviation that comes from the constants, with its sign; empty if they are exact
 */
public record SurveyResult(
        FittedSurvey fitted, double[] values, double[] deviations, double[] shift, Summary summary, Budget budget)
        implements FieldResult {
    /** A place is in a gap if its band is this many times the usual one. */
    private static final double IN_A_GAP = 1.5;

    @Override
    public List<Snapshot> snapshots() {
        return List.of();
    }

    @Override
    public List<Band> spectrum() {
        return List.of();
    }

    @Override
    public Field field() {
        return new Field(fitted.survey().target(), values.clone());
    }

    @Override
    public Field standardDeviation() {
        return new Field(fitted.survey().target(), deviations.clone());
    }

    @Override
    public Field iterate(long steps) {
        throw new InvalidInputException("A survey is solved without iterates. Set prior to uniform to get them.");
    }

    @Override
    public Field limit() {
        return field();
    }

    @Override
    public Reading read(Probe probe) {
        int[] region = Sampling.region(fitted.survey().target(), probe, axis -> summary.resolution());
        if (probe.statistic() == Probe.Statistic.MEAN && region.length > 1) {
            double own = fitted.survey().scale() * Math.sqrt(new Continuation(fitted).varianceOfMean(region));
            // Where a cruder patch gives more, errors that never cancel are the bound.
            double bound = mean(deviations, region);
            return new Reading(
                    mean(values, region),
                    Math.min(bound, Math.hypot(own, shift.length == 0 ? 0 : mean(shift, region))));
        }
        double sign = probe.statistic() == Probe.Statistic.MIN ? -1 : 1;
        int extreme = Arrays.stream(region)
                .boxed()
                .max(Comparator.comparingDouble(i -> sign * values[i]))
                .orElseThrow();
        return new Reading(values[extreme], deviations[extreme]);
    }

    private static double mean(double[] all, int[] region) {
        return Arrays.stream(region).mapToDouble(i -> all[i]).average().orElseThrow();
    }

    /** The band grows where readings are missing, so the highest place need not be the one that may be past the limit. */
    @Override
    public Optional<String> blindness(Probe probe, double limit, boolean above) {
        InputSummary input = summary.inputs().get(0);
        boolean unseen = input.missing() + input.dropped() > 0
                && probe.statistic() == (above ? Probe.Statistic.MAX : Probe.Statistic.MIN)
                && Arrays.stream(Sampling.region(fitted.survey().target(), probe, axis -> summary.resolution()))
                        .anyMatch(i -> deviations[i] > IN_A_GAP * summary.uncertainty()
                                && !Blindness.isClear(new Reading(values[i], deviations[i]), limit, above));
        return unseen
                ? Optional.of(
                        "Readings in its region are missing or were left out, and the rest cannot rule out the limit.")
                : Blindness.ofSuspects(warnings(), () -> read(probe), limit, above);
    }
}
