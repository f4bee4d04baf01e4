package io.farside.ingest.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Probe;
import io.farside.solver.Reading;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.Engine;
import io.farside.solver.internal.engine.Inputs;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.engine.StreamState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sensors are killed, frozen and delayed at random over a spot that heats up, and the windows are solved as a stream. */
class NoFalseAllClearTest {
    private static final int TRIALS = Integer.getInteger("farside.trials", 60);
    private static final int WINDOWS = 26;
    private static final double LIMIT = 80;
    private static final double WELL_PAST = 100;
    private static final double WELL_BELOW = 50;

    /** An alert starts at a probability of 0.9. */
    private static final double RAISING_DEVIATIONS = 1.2816;

    private enum Fault {
        NONE,
        KILLED,
        FROZEN,
        DELAYED
    }

    private record Seen(String place, double truth, boolean sound, boolean ok) {}

    @Test
    void noFailureLooksLikeAnAllClear() {
        List<Seen> seen = IntStream.range(0, TRIALS)
                .mapToObj(NoFalseAllClearTest::trial)
                .flatMap(List::stream)
                .toList();

        assertThat(seen.stream().filter(one -> one.truth() >= WELL_PAST))
                .hasSizeGreaterThan(500)
                .filteredOn(Seen::ok)
                .isEmpty();
        // Otherwise a probe that is always unknown would pass.
        assertThat(seen.stream().filter(one -> one.sound() && one.truth() <= WELL_BELOW))
                .hasSizeGreaterThan(500)
                .filteredOn(one -> !one.ok())
                .isEmpty();
    }

    private static List<Seen> trial(int seed) {
        Random random = new Random(seed * 7919L + 1);
        int centre = 3 + random.nextInt(10);
        double variance = pick(random, 16, 36, 64);
        double noise = pick(random, 0.05, 0.1, 0.3);
        double step = pick(random, 0.001, 0.01, noise / 2);
        double rise = pick(random, 8, 20, 100);
        int heated = 6 + random.nextInt(8);
        int failed = heated - 1 + random.nextInt(4);
        int delay = 1 + random.nextInt(8);
        Fault[] faults = faults(random, centre);
        double[] truths = IntStream.range(0, WINDOWS)
                .mapToDouble(window -> Math.min(130, 40 + rise * Math.max(0, window - heated)))
                .toArray();
        double[][] values = new double[WINDOWS][Rig.SENSORS];
        Rig rig = new Rig();
        for (int window = 0; window < WINDOWS; window++) {
            for (int i = 0; i < Rig.SENSORS; i++) {
                double spread = variance + 16;
                double exact = 20
                        + (truths[window] - 20)
                                * Math.sqrt(variance / spread)
                                * Math.exp(-Math.pow(4 * (i - centre), 2) / (2 * spread));
                values[window][i] = window >= failed && faults[i] == Fault.FROZEN
                        ? values[window - 1][i]
                        : step * Math.rint((exact + noise * random.nextGaussian()) / step);
            }
            int now = window;
            rig.deliver(now, delivery -> {
                Rig.add(
                        delivery,
                        now,
                        i -> now < failed || faults[i] == Fault.NONE || faults[i] == Fault.FROZEN
                                ? values[now][i]
                                : Double.NaN);
                Rig.add(
                        delivery,
                        now - delay,
                        i -> now - delay >= failed && faults[i] == Fault.DELAYED ? values[now - delay][i] : Double.NaN);
            });
        }
        rig.flush();

        Probe probe = random.nextBoolean() ? Probe.parse("point", 4 * centre + "mm", "") : Probe.parse("max", "", "");
        Engine<?, ?, ?> engine = Problems.named("backward-heat")
                .engine()
                .create(rig.stream.definition().getOptionsMap(), seed % 4 > 0, ShapeStore.NONE);
        StreamState state = StreamState.empty();
        List<Seen> seen = new ArrayList<>();
        for (ClosedWindow window : rig.closed) {
            int index = (int) ((window.start() - rig.closed.get(0).start()) / 1_000_000_000);
            Inputs inputs = new Inputs.Fields(Map.of(
                    "later",
                    rig.stream
                            .layout()
                            .orElseThrow()
                            .field("later", window.means().getValuesMap())));
            seen.add(new Seen(
                    "seed " + seed + ", window " + index,
                    truths[index],
                    index < failed,
                    isOk(engine, inputs, state, probe)));
        }
        return seen;
    }

    /** A run of neighbours over the spot, which fail alike or each in its own way, and a few others anywhere. */
    private static Fault[] faults(Random random, int centre) {
        int reach = (int) pick(random, 0, 1, 2, 4, 16);
        int last = centre + reach + random.nextInt(2);
        int shared = random.nextInt(Fault.values().length);
        return IntStream.range(0, Rig.SENSORS)
                .mapToObj(i -> (i >= centre - reach && i <= last) || random.nextInt(12) == 0
                        ? Fault.values()[shared > 0 ? shared : 1 + random.nextInt(3)]
                        : Fault.NONE)
                .toArray(Fault[]::new);
    }

    private static <P, Q, R extends Result> boolean isOk(
            Engine<P, Q, R> engine, Inputs inputs, StreamState state, Probe probe) {
        try {
            Result result = engine.conclude(engine.iterate(engine.prepare(inputs), state), state);
            Reading reading = result.read(probe);
            return reading.value() - LIMIT < RAISING_DEVIATIONS * reading.standardDeviation()
                    && result.blindness(probe, LIMIT, true).isEmpty();
        } catch (InvalidInputException tooFewSensors) {
            return false;
        }
    }

    private static double pick(Random random, double... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
