package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Slips;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.frame.Warnings;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.settings.Tuning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Temperature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Looks for the slips that give a result which fits its data and cannot be true. */
final class ResultChecks {
    private static final double AMPLIFIED = 2; // With this many times the energy that the field can have, half is noise

    private ResultChecks() {}

    static List<Warning> of(Setup setup, Evidence evidence, Estimate estimate) {
        List<Warning> warnings = new ArrayList<>(
                Slips.unitsLeftOff(setup.constants(), setup.scale().isPresent()));
        evidence.snapshots().belief().ifPresent(belief -> warnings.addAll(Slips.farOff(setup.constants(), belief)));
        if (setup.tuning().method() != Tuning.Method.SOFT
                && isAmplified(evidence.posterior(), estimate.coefficients())) {
            warnings.add(Warnings.noiseAmplified());
        } else {
            setup.scale()
                    .flatMap(scale -> impossible(evidence.data().frame(), estimate, scale))
                    .ifPresent(warnings::add);
        }
        return warnings;
    }

    private static boolean isAmplified(Posterior posterior, double[] coefficients) {
        int first = posterior.modes().wavenumber(0) == 0 ? 1 : 0;
        double[] means = posterior.means();
        double possible = Dense.dot(means, first, means, first, means.length - first)
                + Dense.sum(posterior.variances())
                + posterior.tailVariance();
        return Dense.dot(coefficients, first, coefficients, first, coefficients.length - first) > AMPLIFIED * possible;
    }

    private static Optional<Warning> impossible(ModalFrame frame, Estimate estimate, Temperature scale) {
        Scene scene = frame.scene();
        FittedInput measured = frame.primary();
        boolean hasMean = scene.spectrum().lowestWavenumber() == 0;
        // Where a plane was taken out, the constant mode belongs to the unseen margin as much as to the samples.
        double[] modes = measured.plane().length > 0 ? new double[0] : measured.coefficients();
        double level = hasMean ? mean(scene, modes, measured.plane()) : scene.scale();
        DoubleSummaryStatistics range = DoubleStream.of(level).summaryStatistics();
        if (scene.problem().seeksValue() && !(hasMean && isSurelyPossible(scene, estimate, scale))) {
            range = Arrays.stream(estimate.values(scene)).summaryStatistics();
        }
        return Slips.impossible(
                range.getMin(),
                range.getMax(),
                level,
                scene.inUnits(measured.quality().quantum()) >= 1,
                scale);
    }

    /** Saves a transform: no mode of a box is anywhere above √2 times its root mean square for each axis. */
    private static boolean isSurelyPossible(Scene scene, Estimate estimate, Temperature scale) {
        double peak = Math.sqrt(
                (1 << scene.spectrum().dimensions()) / scene.spectrum().cells());
        double reach = peak
                        * Arrays.stream(estimate.coefficients())
                                .skip(1)
                                .map(Math::abs)
                                .sum()
                + Arrays.stream(estimate.plane()).skip(1).map(Math::abs).sum();
        double mean = mean(scene, estimate.coefficients(), estimate.plane());
        return Slips.arePossible(mean - scene.inUnits(reach), mean + scene.inUnits(reach), scale);
    }

    private static double mean(Scene scene, double[] coefficients, double[] plane) {
        double constant = coefficients.length > 0
                ? coefficients[0] / Math.sqrt(scene.spectrum().cells())
                : 0;
        return scene.inUnits(constant + (plane.length > 0 ? plane[0] : 0));
    }
}
