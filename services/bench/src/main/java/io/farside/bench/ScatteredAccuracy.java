package io.farside.bench;

import static io.farside.bench.SidewaysAccuracy.percent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** How well the band holds among a few scattered sensors. No filter applies there, so there is no rival. */
final class ScatteredAccuracy {
    private static final List<Map.Entry<String, Family>> FIELDS = List.of(
            Map.entry("smooth", Family.PLUME), Map.entry("spotty", Family.SPOTS), Map.entry("rough", Family.ROUGH));

    private static final int[] SENSORS = {20, 64, 150, 300};

    private record Outcome(String sensors, String field, String places, Score auto, Score uniform) {}

    private ScatteredAccuracy() {}

    static String table(long seed) {
        Random seeds = new Random(seed);
        List<Supplier<Outcome>> trials = new ArrayList<>();
        for (int dimensions : new int[] {1, 2}) {
            for (int sensors : SENSORS) {
                for (Map.Entry<String, Family> field : FIELDS) {
                    for (String problem : FieldAccuracy.PROBLEMS) {
                        // Waves come back from the walls, and only a grid says where those are.
                        for (boolean onGrid : problem.equals("wave") ? List.of(true) : List.of(false, true)) {
                            Random random = new Random(seeds.nextLong());
                            trials.add(() -> run(problem, field, dimensions, sensors, onGrid, random));
                        }
                    }
                }
            }
        }
        return Table.head(
                        "Trials",
                        "Within the 95 % band, `auto`",
                        "Band over error",
                        "Within the band, `uniform`",
                        "Band over error",
                        "Error of `auto` over `uniform`")
                + Table.rows(
                        trials.parallelStream().map(Supplier::get).toList(),
                        List.of(outcome -> "all", Outcome::sensors, Outcome::field, Outcome::places),
                        group -> List.of(
                                percent(group, one -> one.auto().held()),
                                Table.median(group, one -> one.auto().bandOverError()),
                                percent(group, one -> one.uniform().held()),
                                Table.median(group, one -> one.uniform().bandOverError()),
                                Table.geometricMean(
                                        group,
                                        one -> one.auto().error()
                                                / one.uniform().error())));
    }

    private static Outcome run(
            String problem,
            Map.Entry<String, Family> field,
            int dimensions,
            int sensors,
            boolean onGrid,
            Random random) {
        double level = FieldAccuracy.NOISE_LEVELS.get(random.nextInt(FieldAccuracy.NOISE_LEVELS.size()));
        ScatteredTrial trial =
                ScatteredTrial.draw(problem, field.getValue(), dimensions, sensors, level, onGrid, random);
        String body = dimensions + "-D, ";
        return new Outcome(
                body + sensors + " sensors",
                body + field.getKey(),
                body + (onGrid ? "on a grid" : "at the sensors"),
                trial.score("auto"),
                trial.score("uniform"));
    }
}
