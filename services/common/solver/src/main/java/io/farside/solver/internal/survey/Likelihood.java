package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Cholesky;
import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds the variances and lengths under which some sets of stations are likeliest, by Newton's method in their logarithms
 * with the average information for its Hessian (Gilmour, Thompson and Cullis, 1995).
 *
 * @param allowed what is known of each term before the readings
 */
record Likelihood(List<Stations> sets, Function<Term, Range[]> allowed) {
    private static final int MOST_STEPS = 30;
    private static final double SETTLED = 0.15; // A gain in log likelihood that no choice turns on
    private static final double LONGEST_STEP = 2;
    private static final double NUDGE = 1e-5; // For the derivative by anything but a variance

    /** A log-normal prior with limits. {@code spread} is the deviation of the logarithm. */
    record Range(double least, double usual, double most, double spread) {
        double clamp(double value) {
            return Math.max(least, Math.min(value, most));
        }

        double pull(double value) {
            return Math.log(clamp(usual) / value) / spread;
        }
    }

    /** {@code score} is the log likelihood, less the priors' penalties. */
    record Fit(Model model, double score) {}

    private record Point(Model model, double[] values, List<Patch> patches, double score) {}

    private record Slope(double[] gradient, double[][] information) {}

    double score(Model model) {
        Range[] ranges = ranges(model);
        return at(model, values(model), ranges).score();
    }

    /** The log likelihood alone. */
    double fitness(Model model) {
        return sets.parallelStream().map(set -> new Patch(model, set).logLikelihood()).toList().stream()
                .mapToDouble(each -> each)
                .sum();
    }

    Fit maximise(Model start) {
        Range[] ranges = ranges(start);
        Point best = at(start, values(start), ranges);
        double damping = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            Point from = best;
            List<Slope> slopes = from.patches().parallelStream()
                    .map(patch -> slope(from.model(), patch, ranges.length))
                    .toList();
            for (int attempt = 0; attempt < 4 && best.score() <= from.score(); attempt++) {
                Point next = at(start, stepped(from.values(), ranges, slopes, damping), ranges);
                boolean better = next.score() > from.score();
                best = better ? next : from;
                damping = better ? damping / 4 : 1 + 5 * damping;
            }
            if (!(best.score() > from.score() + SETTLED)) {
                break;
            }
        }
        return new Fit(best.model(), best.score());
    }

    private Range[] ranges(Model model) {
        return model.terms().stream()
                .flatMap(term -> Arrays.stream(allowed.apply(term), 0, term.parameters().length))
                .toArray(Range[]::new);
    }

    private static double[] values(Model model) {
        return model.terms().stream()
                .flatMapToDouble(term -> Arrays.stream(term.parameters()))
                .toArray();
    }

    private Point at(Model form, double[] wanted, Range[] ranges) {
        double[] values = IntStream.range(0, ranges.length)
                .mapToDouble(i -> ranges[i].clamp(wanted[i]))
                .toArray();
        List<Term> terms = new ArrayList<>();
        int next = 0;
        for (Term term : form.terms()) {
            int own = term.parameters().length;
            terms.add(term.with(Arrays.copyOfRange(values, next, next + own)));
            next += own;
        }
        Model model = new Model(List.copyOf(terms));
        List<Patch> patches =
                sets.parallelStream().map(set -> new Patch(model, set)).toList();
        double score = patches.stream().mapToDouble(Patch::logLikelihood).sum();
        for (int i = 0; i < values.length; i++) {
            score -= 0.5 * Math.pow(ranges[i].pull(values[i]), 2);
        }
        return new Point(model, values, patches, Double.isNaN(score) ? Double.NEGATIVE_INFINITY : score);
    }

    /** With w = C⁻¹y and C′ a derivative, the gradient is (wᵀC′w − tr C⁻¹C′)/2, and the information (C′w)ᵀC⁻¹(C′w)/2. */
    private static Slope slope(Model model, Patch patch, int count) {
        Stations stations = patch.stations();
        int size = stations.size();
        double[] weights = patch.weights();
        double[][] precision = patch.precision();
        double[] gradient = new double[count];
        double[][] moved = new double[count][size];
        double[][] rows = new double[2][size];
        int first = 0;
        for (Term term : model.terms()) {
            int own = term.parameters().length;
            Term.Rows[] nudged = new Term.Rows[own];
            Arrays.setAll(nudged, k -> {
                double[] parameters = term.parameters();
                parameters[k] *= Math.exp(NUDGE);
                parameters[0] /= NUDGE;
                return (k == 0 ? term : term.with(parameters)).among(stations);
            });
            for (int i = 0; i < size; i++) {
                for (int k = 0; k < own; k++) {
                    double[] row = rows[Math.min(k, 1)];
                    Arrays.fill(row, i, size, 0);
                    nudged[k].add(i, row);
                    if (k > 0) {
                        Dense.addScaled(row, i, size, -1 / NUDGE, rows[0]);
                    }
                    gradient[first + k] -= Dense.dot(row, i, precision[i], i, size - i) - row[i] * precision[i][i] / 2;
                    moved[first + k][i] += Dense.dot(row, i, weights, i, size - i);
                    Dense.addScaled(moved[first + k], i + 1, size, weights[i], row);
                }
            }
            first += own;
        }
        double[][] information = new double[count][];
        for (int p = 0; p < count; p++) {
            gradient[p] += Dense.dot(weights, moved[p]) / 2;
            double[] solved = patch.solve(moved[p]);
            information[p] = Arrays.stream(moved)
                    .mapToDouble(other -> Dense.dot(solved, other) / 2)
                    .toArray();
        }
        return new Slope(gradient, information);
    }

    /** A value that presses against its limit stays there, and one that would leap is held back by itself. */
    private static double[] stepped(double[] values, Range[] ranges, List<Slope> slopes, double damping) {
        int count = values.length;
        double[] gradient = new double[count];
        double[][] curvature = new double[count][count];
        for (int p = 0; p < count; p++) {
            for (Slope slope : slopes) {
                gradient[p] += slope.gradient()[p];
                Dense.addScaled(curvature[p], 1, slope.information()[p]);
            }
            gradient[p] += ranges[p].pull(values[p]) / ranges[p].spread();
            boolean pressing = values[p] == (gradient[p] > 0 ? ranges[p].most() : ranges[p].least());
            curvature[p][p] += pressing
                    ? 1e12
                    : Math.pow(ranges[p].spread(), -2)
                            + damping * (1 + 0.02 * curvature[p][p])
                            + Math.abs(gradient[p]) / (2 * LONGEST_STEP);
        }
        // Scaled so that even the weakest prior makes the matrix at least the identity.
        double scale = Arrays.stream(ranges)
                .mapToDouble(range -> range.spread() * range.spread())
                .max()
                .orElseThrow();
        Arrays.stream(curvature).forEach(row -> Dense.scale(row, scale));
        double[] step = new Cholesky(curvature).solve(Dense.scaled(gradient, scale));
        double shrink = LONGEST_STEP
                / Math.max(
                        LONGEST_STEP, Arrays.stream(step).map(Math::abs).max().orElseThrow());
        return IntStream.range(0, count)
                .mapToDouble(p -> values[p] * Math.exp(shrink * step[p]))
                .toArray();
    }
}
