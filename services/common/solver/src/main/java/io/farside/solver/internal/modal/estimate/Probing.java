package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.internal.engine.Blindness;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.Sampling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads a probe off a result's own samples. */
final class Probing {
    /** Places count as a sample's neighbours within this many times the squared distance of the nearest. */
    private static final double NEIGHBOURS = 4;

    private Probing() {}

    static Reading read(Scene scene, Estimate estimate, Probe probe) {
        int[] region = region(scene, probe);
        double[] values = estimate.values(scene);
        if (probe.statistic() == Probe.Statistic.MEAN) {
            double[] weights = new double[values.length];
            Arrays.stream(region).forEach(sample -> weights[sample] = 1.0 / region.length);
            double mean = Arrays.stream(region)
                    .mapToDouble(sample -> values[sample] / region.length)
                    .sum();
            return new Reading(mean, estimate.deviationOfSum(scene, weights));
        }
        double sign = probe.statistic() == Probe.Statistic.MIN ? -1 : 1;
        int extreme = Arrays.stream(region)
                .boxed()
                .max(Comparator.comparingDouble(i -> sign * values[i]))
                .orElseThrow();
        Reading own = new Reading(values[extreme], estimate.deviations(scene)[extreme]);
        return region.length > 1 && isPeak(scene, values, extreme, sign)
                ? estimate.atTip(scene, values, extreme, sign, own)
                : own;
    }

    /** As opposed to the end of a slope that the probe's region cuts off: none of the nearest places goes further. */
    private static boolean isPeak(Scene scene, double[] values, int extreme, double sign) {
        double[] distances = new double[values.length];
        for (int axis = 0; axis < scene.target().dimensions(); axis++) {
            double[] positions = Positions.along(scene.target(), axis);
            double spacing = scene.box().axis(axis).spacing();
            Arrays.setAll(distances, i -> distances[i] + Math.pow((positions[i] - positions[extreme]) / spacing, 2));
        }
        double nearest =
                Arrays.stream(distances).filter(distance -> distance > 0).min().orElse(0);
        return IntStream.range(0, values.length)
                .noneMatch(i -> distances[i] <= NEIGHBOURS * nearest && sign * values[i] > sign * values[extreme]);
    }

    /** A minimum or a maximum can be anywhere in its region, so each place there is judged by itself. */
    static Optional<String> blindness(Scene scene, Estimate estimate, Probe probe, double limit, boolean above) {
        int[] region = region(scene, probe);
        double[] sight = estimate.sight(scene);
        int[] impaired =
                Arrays.stream(region).filter(i -> sight[i] < HiddenSpot.WHOLE).toArray();
        if (impaired.length == 0) {
            return Optional.empty();
        }
        DoubleSummaryStatistics seen =
                Arrays.stream(region).mapToDouble(i -> sight[i]).summaryStatistics();
        boolean mean = probe.statistic() == Probe.Statistic.MEAN;
        if ((mean ? seen.getAverage() : seen.getMin()) < HiddenSpot.BLIND) {
            return Optional.of(
                    region.length == 1 || mean
                            ? "The sensors that inform it are missing, saturated or were left out."
                            : "Part of its region is saturated, or has no usable sensor near it.");
        }
        boolean clear;
        if (probe.statistic() == (above ? Probe.Statistic.MAX : Probe.Statistic.MIN)) {
            double[] values = estimate.values(scene);
            double[] deviations = estimate.deviations(scene);
            clear = Arrays.stream(impaired)
                    .allMatch(i -> Blindness.isClear(new Reading(values[i], deviations[i]), limit, above));
        } else {
            clear = Blindness.isClear(read(scene, estimate, probe), limit, above);
        }
        return clear
                ? Optional.empty()
                : Optional.of("Sensors near it are missing or were left out, and the rest cannot rule out the limit.");
    }

    private static int[] region(Scene scene, Probe probe) {
        return Sampling.region(
                scene.target(), probe, axis -> scene.box().axis(axis).spacing());
    }
}
