package io.farside.bench;

import io.farside.solver.Warning;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** How well the band holds where the rig differs from the stated one, with its doubts and without them. */
final class DoubtAccuracy {
    private static final int DRAWS = 20;

    record Answer(double[] values, double[] deviations, List<Warning> warnings) {}

    /** The shares of the truth within two deviations, and the root mean squares of the band and of the error. */
    record Score(double covered, double coveredAsExact, double band, double error, List<Warning> warnings) {
        static Score of(Map<String, String> options, double[] truth, Function<Map<String, String>, Answer> solve) {
            Map<String, String> exact = new HashMap<>(options);
            exact.remove("doubt");
            exact.replaceAll((name, text) -> text.replaceFirst("[+]-.*", ""));
            Answer answer = solve.apply(options);
            double[] errors = IntStream.range(0, truth.length)
                    .mapToDouble(i -> answer.values[i] - truth[i])
                    .toArray();
            return new Score(
                    covered(answer, truth),
                    covered(solve.apply(exact), truth),
                    rms(answer.deviations),
                    rms(errors),
                    answer.warnings);
        }

        private static double covered(Answer answer, double[] truth) {
            return IntStream.range(0, truth.length)
                            .filter(i -> Math.abs(answer.values[i] - truth[i]) <= 2 * answer.deviations[i])
                            .count()
                    / (double) truth.length;
        }

        private static double rms(double[] values) {
            return Math.sqrt(
                    Arrays.stream(values).map(value -> value * value).average().orElseThrow());
        }
    }

    private DoubtAccuracy() {}

    /** A Markdown table. */
    static String table(long seed) {
        StringBuilder table = new StringBuilder("""
                | Rig | Within 2 sd | Band over error | Its median | Within 2 sd, with no doubt stated | Warned |
                |---|---|---|---|---|---|
                """);
        Random seeds = new Random(seed);
        Arrays.stream(RoughLog.values()).forEach(rig -> table.append(row(rig.title, scores(rig::score, seeds, DRAWS))));
        Arrays.stream(RoughField.values())
                .forEach(rig -> table.append(row(rig.title, scores(rig::score, seeds, DRAWS))));
        return table.toString();
    }

    static List<Score> scores(Function<Random, Score> trial, Random seeds, int draws) {
        return Arrays.stream(seeds.longs(draws).toArray())
                .parallel()
                .mapToObj(seed -> trial.apply(new Random(seed)))
                .toList();
    }

    /** One over the root mean square of each trial's error over its band, which is 1 for a right band. */
    static double bandOverError(List<Score> scores) {
        return 1
                / Score.rms(scores.stream()
                        .mapToDouble(score -> score.error / score.band)
                        .toArray());
    }

    static String row(String title, List<Score> scores) {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %.1f | %.1f | %s | %d of %d |\n",
                title,
                SidewaysAccuracy.percent(scores, Score::covered),
                bandOverError(scores),
                scores.stream()
                        .mapToDouble(score -> score.band / score.error)
                        .sorted()
                        .toArray()[scores.size() / 2],
                SidewaysAccuracy.percent(scores, Score::coveredAsExact),
                scores.stream().filter(score -> !score.warnings.isEmpty()).count(),
                scores.size());
    }
}
