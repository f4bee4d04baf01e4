package io.farside.solver;

import static io.farside.solver.Fields.cells;
import static io.farside.solver.Fields.error;
import static io.farside.solver.Fields.noisy;
import static io.farside.solver.Fields.sample;
import static io.farside.solver.Fields.solver;
import static io.farside.solver.Fields.spots;
import static io.farside.solver.Fields.times;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** What must hold for any input. */
class SolverPropertiesTest {
    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Field anyField(Layout layout, Random random) {
        double size = Math.pow(10, random.nextInt(5) == 0 ? random.nextInt(-200, 200) : 0);
        Field field = pick(
                random,
                List.of(
                        sample(layout, x -> 0),
                        sample(layout, x -> 7),
                        sample(layout, x -> x[0]),
                        sample(layout, x -> random.nextInt(2)),
                        sample(layout, x -> random.nextGaussian() / random.nextDouble()),
                        sample(layout, spots(0.002)),
                        noisy(sample(layout, spots(0.002)), 0.01, random.nextLong())));
        for (int holes = random.nextBoolean() ? 0 : random.nextInt(layout.size() - 1); holes > 0; holes--) {
            field.values()[random.nextInt(2, layout.size())] = Double.NaN;
        }
        return times(size, field);
    }

    @Property(tries = 250, seed = "5", shrinking = ShrinkingMode.OFF)
    void everyFigureIsFinite(@ForAll long seed) {
        Random random = new Random(seed);
        int dimensions = random.nextInt(1, 4);
        int[] shape =
                random.ints(dimensions, 3, new int[] {40, 8, 5}[dimensions - 1]).toArray();
        Layout layout = random.nextInt(4) == 0
                ? Fields.scattered(dimensions, random.nextInt(2, 20), seed)
                : cells(1.0 / shape[0], shape);
        double reach = Math.pow(10, random.nextDouble(-7, 3));
        String[] problem = pick(
                random,
                List.of(
                        new String[] {"backward-heat", "diffusivity=1 time=" + reach, "later"},
                        new String[] {"wave", "speed=1 time=" + pick(random, List.of(reach, 1.0)), "first", "second"},
                        new String[] {"cauchy", "want=gradient depth=" + reach, "value", "gradient"},
                        new String[] {"cauchy", "want=gradient insulated depth=" + reach, "value"},
                        new String[] {"cauchy", "decaying depth=" + reach, "value"}));
        Solver solver = solver(
                problem[0],
                problem[1] + " edges=" + pick(random, List.of("open", "insulated", "fixed:0", "fixed:3", "periodic"))
                        + " samples=" + pick(random, List.of("cells", "nodes")) + " "
                        + pick(
                                random,
                                List.of("", "", "method=cutoff", "method=iterate", "steps=9", "min=0", "noise=0.1")));
        Memory memory = null;
        Map<String, Field> inputs = new HashMap<>();
        for (int frame = 0; frame < 2; frame++) {
            for (int i = 2; i < problem.length && (frame == 0 || random.nextBoolean()); i++) {
                inputs.put(problem[i], anyField(layout, random));
            }
            Learned learned = solver.learn(solver.iterate(solver.smooth(inputs)), memory);
            memory = learned.memory();
            Solution solution = learned.solution();
            assertThat(Arrays.stream(solution.field().values())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(solution.standardDeviation().values()))
                    .allMatch(sd -> sd >= 0 && Double.isFinite(sd));
            assertThat(solution.summary() + " " + solution.snapshots()).doesNotContain("NaN", "Infinity");
        }
    }

    @Property(tries = 24, seed = "6", shrinking = ShrinkingMode.OFF)
    void unitsDoNotMatter(
            @ForAll @IntRange(min = -250, max = 250) int valuePower,
            @ForAll @IntRange(min = -8, max = 8) int lengthPower,
            @ForAll boolean open) {
        double value = Math.pow(10, valuePower);
        double length = Math.pow(10, lengthPower);
        String edges = open ? " edges=open" : " edges=insulated";
        Field first = noisy(sample(cells(0.02, 50), x -> Math.cos(3 * Math.PI * x[0])), 0.01, 1);
        Field second = noisy(sample(cells(0.02, 50), x -> Math.cos(4 * Math.PI * x[0])), 0.01, 2);
        Field plain = solver("wave", "speed=1 time=0.13" + edges)
                .solve(Map.of("first", first, "second", second))
                .field();
        Field scaled = solver("wave", "time=130 spacing=" + 0.02 * length + " speed=" + length / 1000 + edges)
                .solve(Map.of(
                        "first", Field.ofShape(times(value, first).values(), 50),
                        "second", Field.ofShape(times(value, second).values(), 50)))
                .field();
        assertThat(error(times(1000 / value, scaled), plain)).isLessThan(1e-4);
    }
}
