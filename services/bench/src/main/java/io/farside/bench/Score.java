package io.farside.bench;

import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import io.farside.solver.Warning;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A result and its band, beside the truth. */
record Score(double[] truth, double[] errors, double[] deviations, List<Warning> warnings) {
    private static final double TOP_SHARE = 0.02;

    static Score of(
            String problem, Map<String, String> options, String prior, Map<String, Field> inputs, double[] truth) {
        Map<String, String> all = new HashMap<>(options);
        all.put("prior", prior);
        Solution solution = Solver.of(Settings.parse(problem, all)).solve(inputs);
        double[] errors = solution.field().values().clone();
        Arrays.setAll(errors, i -> errors[i] - truth[i]);
        return new Score(
                truth,
                errors,
                solution.standardDeviation().values(),
                solution.summary().warnings());
    }

    private static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(v -> v * v).sum());
    }

    double error() {
        return norm(errors);
    }

    double relativeError() {
        return error() / norm(truth);
    }

    double bandOverError() {
        return norm(deviations) / error();
    }

    /** The share of places at which the 95 % band holds the truth. */
    double held() {
        return heldAt(IntStream.range(0, errors.length));
    }

    /** The same among the 2 % of places where a measure is highest. */
    double heldAtTop(double[] measure) {
        double least = Arrays.stream(measure).sorted().toArray()[(int) ((1 - TOP_SHARE) * measure.length)];
        return heldAt(IntStream.range(0, errors.length).filter(i -> measure[i] >= least));
    }

    private double heldAt(IntStream places) {
        return places.mapToDouble(i -> Math.abs(errors[i]) <= 1.96 * deviations[i] ? 1 : 0)
                .average()
                .orElseThrow();
    }
}
