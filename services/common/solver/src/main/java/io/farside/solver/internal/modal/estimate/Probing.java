package io.farside.solver.internal.modal.estimate;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.internal.engine.Blindness;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads a probe off a result's own samples. */
final class Probing {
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
        return new Reading(values[extreme], estimate.deviations(scene)[extreme]);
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
                            ? "The sensors that inform it are missing or were left out."
                            : "Part of its region has no usable sensor near it.");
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

    /** The samples in the probe's box, or else the one nearest its centre, if that is inside the result. */
    private static int[] region(Scene scene, Probe probe) {
        Layout layout = scene.target();
        int dimensions = layout.dimensions();
        if (probe.from().isEmpty()) {
            return IntStream.range(0, layout.size()).toArray();
        }
        if (probe.from().size() != dimensions) {
            throw new InvalidInputException(
                    "The probe has " + probe.from().size() + " coordinates, but the result is " + dimensions + "-D.");
        }
        double[] outside = new double[layout.size()];
        for (int axis = 0; axis < dimensions; axis++) {
            double first = probe.from().get(dimensions - 1 - axis);
            double second = probe.to().isEmpty() ? first : probe.to().get(dimensions - 1 - axis);
            double low = Math.min(first, second);
            double high = Math.max(first, second);
            double[] positions = Positions.along(layout, axis);
            DoubleSummaryStatistics range = Arrays.stream(positions).summaryStatistics();
            double slack = scene.box().axis(axis).spacing();
            if (high < range.getMin() - slack || low > range.getMax() + slack) {
                throw new InvalidInputException(
                        "The probe lies outside the result, whose " + Positions.axisName(axis, dimensions)
                                + " runs from " + range.getMin() + " to " + range.getMax() + " m.");
            }
            for (int i = 0; i < outside.length; i++) {
                double distance = Math.max(low - positions[i], positions[i] - high);
                outside[i] += distance > 1e-6 * slack ? distance * distance : 0;
            }
        }
        double nearest = Arrays.stream(outside).min().orElseThrow();
        return IntStream.range(0, outside.length)
                .filter(i -> outside[i] == nearest)
                .limit(nearest > 0 || probe.to().isEmpty() ? 1 : outside.length)
                .toArray();
    }
}
