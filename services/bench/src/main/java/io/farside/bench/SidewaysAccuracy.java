package io.farside.bench;

import io.farside.solver.Readings;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.SurfaceHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Sideways heat with nothing tuned, against Beck's method with the number of future steps that the truth favours. */
final class SidewaysAccuracy {
    private static final int DRAWS = 4;
    private static final int ROWS = 500;
    private static final int MOST_FUTURE = 60;

    /** The last rows are left out, as Beck's method gives nothing for them. */
    private static final int SCORED = ROWS - MOST_FUTURE;

    /** @param noise as a share of the readings' range */
    private record Rig(double depth, double duration, double noise) {}

    private static final List<Rig> RIGS =
            List.of(new Rig(1, 10, 0.002), new Rig(0.5, 4, 0.01), new Rig(0.2, 3, 0.003), new Rig(0.5, 10, 0.03));

    /** The first two are errors over Beck's; the others are the shares of the truth within two standard deviations. */
    record Score(double temperature, double flux, double temperatureCovered, double fluxCovered, boolean warned) {}

    private SidewaysAccuracy() {}

    /** A Markdown table. */
    static String table(long seed) {
        StringBuilder table = new StringBuilder("""
                | Heating | Temperature | Worst | Flux | Worst | Temperature within 2 sd | Flux within 2 sd | Warned |
                |---|---|---|---|---|---|---|---|
                """);
        Random seeds = new Random(seed);
        List<Score> all = new ArrayList<>();
        for (FluxFamily family : FluxFamily.values()) {
            List<Score> scores = scores(family, new Random(seeds.nextLong()), DRAWS);
            table.append(row(family.title, scores));
            all.addAll(scores);
        }
        return table.append(row("All", all)).toString();
    }

    static List<Score> scores(FluxFamily family, Random random, int draws) {
        return IntStream.range(0, draws * RIGS.size())
                .mapToObj(i -> score(family.draw(random), RIGS.get(i % RIGS.size()), random))
                .toList();
    }

    private static Score score(DoubleUnaryOperator shape, Rig rig, Random random) {
        double[] times = IntStream.range(0, ROWS)
                .mapToDouble(row -> row * rig.duration() / ROWS)
                .toArray();
        DoubleUnaryOperator heating = time -> shape.applyAsDouble(time / rig.duration());
        double[] flux = Arrays.stream(times).map(heating).toArray();
        double[][] exact = HeatedSlab.INSULATED.temperatures(heating, times, 0, rig.depth());
        DoubleSummaryStatistics range = Arrays.stream(exact[1]).summaryStatistics();
        double noise = rig.noise() * (range.getMax() - range.getMin());
        double[] readings = Arrays.stream(exact[1])
                .map(value -> value + noise * random.nextGaussian())
                .toArray();

        FunctionSpecification beck = new FunctionSpecification(times, rig.depth());
        double bestTemperature = Double.POSITIVE_INFINITY;
        double bestFlux = Double.POSITIVE_INFINITY;
        for (int future = 1; future <= MOST_FUTURE; future++) {
            FunctionSpecification.Estimate estimate = beck.solve(readings, future);
            bestTemperature = Math.min(bestTemperature, error(estimate.temperature(), exact[0]));
            bestFlux = Math.min(bestFlux, error(estimate.flux(), flux));
        }
        Map<String, String> options = Map.of(
                "sensor", "T@" + rig.depth(),
                "diffusivity", "1",
                "conductivity", "1",
                "back", "insulated",
                "thickness", "1");
        SurfaceHistory found = SidewaysHeat.parse(options).solve(new Readings(times, List.of(readings), 1));
        SurfaceHistory.Curve foundFlux = found.flux().orElseThrow();
        return new Score(
                error(found.temperature().values(), exact[0]) / bestTemperature,
                error(foundFlux.values(), flux) / bestFlux,
                covered(found.temperature(), exact[0]),
                covered(foundFlux, flux),
                !found.summary().warnings().isEmpty());
    }

    /** Too few future steps overflow, which counts as infinite. */
    private static double error(double[] found, double[] truth) {
        double sum = IntStream.range(0, SCORED)
                .mapToDouble(row -> Math.pow(found[row] - truth[row], 2))
                .sum();
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum);
    }

    private static double covered(SurfaceHistory.Curve curve, double[] truth) {
        return IntStream.range(0, truth.length)
                        .filter(row -> Math.abs(curve.values()[row] - truth[row]) <= 2 * curve.deviations()[row])
                        .count()
                / (double) truth.length;
    }

    private static String row(String title, List<Score> scores) {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %s | %s | %s | %d of %d |\n",
                title,
                ratios(scores, Score::temperature),
                ratios(scores, Score::flux),
                percent(scores, Score::temperatureCovered),
                percent(scores, Score::fluxCovered),
                scores.stream().filter(Score::warned).count(),
                scores.size());
    }

    /** The mean of a share. */
    static <T> String percent(List<T> trials, ToDoubleFunction<T> share) {
        return String.format(
                Locale.ROOT,
                "%.0f %%",
                100 * trials.stream().mapToDouble(share).average().orElseThrow());
    }

    private static String ratios(List<Score> scores, ToDoubleFunction<Score> ratio) {
        DoubleSummaryStatistics logarithms =
                scores.stream().mapToDouble(ratio).map(Math::log).summaryStatistics();
        return String.format(
                Locale.ROOT, "%.2f | %.2f", Math.exp(logarithms.getAverage()), Math.exp(logarithms.getMax()));
    }
}
