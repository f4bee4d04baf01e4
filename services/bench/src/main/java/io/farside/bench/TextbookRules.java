package io.farside.bench;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The errors that the usual rules make on a trial. */
final class TextbookRules {
    static final String TUNED_CUT_OFF = "Cut-off, tuned on the truth";
    static final String TUNED_TIKHONOV = "Tikhonov, tuned on the truth";

    private static final int PARAMETERS = 300;
    private static final double DECADES = 15;

    private final Trial trial;
    private final double[] truth;
    private final double[] errors = new double[PARAMETERS];
    private final double[] residuals = new double[PARAMETERS];
    private final double[] norms = new double[PARAMETERS];
    private final double[] freedoms = new double[PARAMETERS];

    private TextbookRules(Trial trial) {
        this.trial = trial;
        truth = trial.cells().toModes(trial.truth());
        double largest = Arrays.stream(trial.gains()).map(g -> g * g).max().orElseThrow();
        for (int p = 0; p < PARAMETERS; p++) {
            double alpha = largest * Math.pow(10, -DECADES * p / (PARAMETERS - 1));
            for (int i = 0; i < truth.length; i++) {
                double gain = trial.gains()[i];
                double left = alpha / (gain * gain + alpha);
                double estimate = gain * trial.data()[i] / (gain * gain + alpha);
                errors[p] += (estimate - truth[i]) * (estimate - truth[i]);
                residuals[p] += left * left * trial.data()[i] * trial.data()[i];
                norms[p] += estimate * estimate;
                freedoms[p] += left;
            }
        }
    }

    static Map<String, Double> errors(Trial trial) {
        TextbookRules rules = new TextbookRules(trial);
        Map<String, Double> errors = new LinkedHashMap<>();
        errors.put(TUNED_CUT_OFF, rules.tunedCutOff());
        errors.put(TUNED_TIKHONOV, rules.atLeast(p -> rules.errors[p]));
        errors.put(
                "Discrepancy principle, told the noise",
                rules.atLeast(p -> rules.residuals[p] <= 1.02 * trial.noiseEnergy() ? p : 2.0 * PARAMETERS - p));
        errors.put(
                "Generalised cross-validation",
                rules.atLeast(p -> rules.residuals[p] / Math.pow(rules.freedoms[p], 2)));
        errors.put("L-curve", rules.atLeast(rules::curvature));
        return errors;
    }

    /** Tikhonov's error at the parameter that minimises a criterion. Parameters run from strong to weak. */
    private double atLeast(IntToDoubleFunction criterion) {
        int best = IntStream.range(1, PARAMETERS - 1)
                .boxed()
                .min(Comparator.comparingDouble(criterion::applyAsDouble))
                .orElseThrow();
        return Math.sqrt(errors[best]);
    }

    /** Most negative at the corner, where the curve turns from running left to running up. */
    private double curvature(int p) {
        double dx = Math.log(residuals[p + 1] / residuals[p - 1]) / 2;
        double dy = Math.log(norms[p + 1] / norms[p - 1]) / 2;
        double ddx = Math.log(residuals[p + 1] * residuals[p - 1] / (residuals[p] * residuals[p]));
        double ddy = Math.log(norms[p + 1] * norms[p - 1] / (norms[p] * norms[p]));
        return (dx * ddy - dy * ddx) / Math.pow(dx * dx + dy * dy + 1e-12, 1.5);
    }

    private double tunedCutOff() {
        double[] wavenumbers = trial.cells().wavenumbers();
        int[] order = IntStream.range(0, truth.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> wavenumbers[i]))
                .mapToInt(i -> i)
                .toArray();
        double[] lost = new double[order.length + 1];
        for (int rank = order.length - 1; rank >= 0; rank--) {
            lost[rank] = lost[rank + 1] + Math.pow(truth[order[rank]], 2);
        }
        double least = lost[0];
        double noise = 0;
        for (int rank = 0; rank < order.length && Double.isFinite(noise); rank++) {
            int i = order[rank];
            noise += Math.pow(trial.data()[i] / trial.gains()[i] - truth[i], 2);
            least = noise + lost[rank + 1] < least ? noise + lost[rank + 1] : least;
        }
        return Math.sqrt(least);
    }
}
