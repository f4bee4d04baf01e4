package io.farside.solver.internal.sideways;

import io.farside.solver.InputSummary;
import io.farside.solver.Warning;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What screening and the solved segments showed of the sensors. */
final class SensorFindings {
    private static final double WANDER_JITTERS = 10; // Empirical: noise is a mismatch at this many times the jitter,
    private static final double WANDER_WHITES = 3; // this many times its white part,
    private static final double WANDER_SWING = 0.01; // and this share of the swing
    private static final double OFFSET_SPAN = 0.1; // Empirical: an offset is one at this share of the span
    private static final double OFFSET_WHITES = 100; // and this many times the white noise,
    private static final double MOVING = 30; // if the readings swing by this many
    private static final double LIVELIER = 1.15; // Empirical: a deeper sensor that varies this much more is suspect,
    private static final double CLEARLY = 10; // if that is by this many times its jitter
    private static final double SETTLED = 2; // In its x²/D. A shorter look can catch the nearer one at a turn,
    private static final double BRIEFEST = 0.5; // and one this short shows nothing

    /**
     * For each sensor, what screening found.
     *
     * @param missing how many readings it lacked
     * @param dropped the times of those that were left out
     * @param periods the time between its fresh readings if they were repeated, and otherwise 0
     */
    record Screen(int[] missing, double[][] dropped, double[] periods) {}

    private final Rig rig;
    private final double scale;
    private final Steps steps;
    private final Screen screen;
    private final List<Jump> jumps;
    private final double reported;
    private final double[] white;
    private final double[] correlated;
    private final double[] offsets;
    private final double[][] dropped;
    private double unexplained;
    private double modelError;
    private double taken;

    /** What happened up to the time {@code reported} has been told of before. */
    SensorFindings(Rig rig, double scale, Steps steps, Screen screen, List<Jump> jumps, double reported) {
        this.rig = rig;
        this.scale = scale;
        this.steps = steps;
        this.screen = screen;
        this.jumps = jumps;
        this.reported = reported;
        white = new double[rig.count()];
        correlated = new double[rig.count()];
        offsets = new double[rig.count()];
        dropped = screen.dropped().clone();
    }

    /** Takes the steps from {@code from} to {@code to} from a segment that starts at {@code origin}. */
    void take(SegmentSolver.Solved solved, int origin, int from, int to) {
        SmootherOutput output = solved.output();
        taken += to - from;
        modelError = Math.max(modelError, solved.errors().misfit());
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            int index = Prior.white(sensor);
            double wander = Math.pow(output.prior.correlatedNoise(sensor), 2);
            white[sensor] += (to - from) * output.prior.variances()[index];
            correlated[sensor] += solved.errors().misfit() > 0 ? 0 : (to - from) * wander;
            double misfit = output.prior.variances()[index]
                    * output.found[index]
                    / solved.segment().steps().size();
            unexplained += (to - from) * (wander + misfit);
            DoubleStream strays = solved.strays().get(sensor).get(from - origin, to - origin).stream()
                    .mapToDouble(step -> steps.times()[from + step])
                    .filter(time -> time > reported);
            dropped[sensor] =
                    DoubleStream.concat(Arrays.stream(dropped[sensor]), strays).toArray();
        }
        System.arraycopy(output.offsets, 0, offsets, 0, offsets.length);
    }

    List<Jump> jumps() {
        return jumps;
    }

    List<InputSummary> inputs() {
        return IntStream.range(0, rig.count())
                .mapToObj(sensor -> new InputSummary(
                        name(sensor),
                        scale * noise(sensor),
                        correlated[sensor] > white[sensor] ? "correlated" : "white",
                        screen.missing()[sensor],
                        dropped[sensor].length))
                .toList();
    }

    List<Double> offsets() {
        double mean = Arrays.stream(offsets).average().orElse(0);
        return rig.redundant()
                ? Arrays.stream(offsets)
                        .mapToObj(offset -> scale * (offset - mean))
                        .toList()
                : List.of();
    }

    double misfit() {
        return scale * Math.sqrt(unexplained / taken / rig.count());
    }

    List<Warning> warnings(DoubleFunction<String> place) {
        List<Warning> warnings = new ArrayList<>();
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            if (dropped[sensor].length > 0) {
                warnings.add(SidewaysWarnings.dropped(name(sensor), dropped[sensor], place));
            }
            if (screen.periods()[sensor] > 0) {
                warnings.add(SidewaysWarnings.repeated(name(sensor), screen.periods()[sensor]));
            }
            BitSet silent = steps.silent(sensor, rig.diffusionTime());
            int lost = silent.nextSetBit(steps.countUntil(reported));
            if (lost >= 0) {
                double since = steps.times()[silent.previousClearBit(lost) + 1];
                warnings.add(SidewaysWarnings.lost(
                        name(sensor), place.apply(since), steps.times()[silent.nextClearBit(lost) - 1] - since));
            }
            int own = sensor;
            // A jump is known only once as long again has passed.
            double[] sudden = jumps.stream()
                    .filter(jump -> jump.sensor() == own && 2 * jump.to() - jump.from() > reported)
                    .mapToDouble(Jump::from)
                    .toArray();
            if (sudden.length > 0) {
                warnings.add(SidewaysWarnings.jumped(name(sensor), sudden, place));
            }
        }
        if (IntStream.range(0, rig.count())
                .filter(sensor -> rig.depths()[sensor] == rig.depths()[0])
                .allMatch(sensor -> steps.silent(sensor, rig.diffusionTime()).get(steps.size() - 1))) {
            warnings.add(SidewaysWarnings.blind(name(0)));
        }
        double mismatch = Math.max(modelError, putDownToSensors());
        swapped(mismatch > 0).ifPresent(warnings::add);
        if (mismatch > 0) {
            warnings.add(SidewaysWarnings.mismatch(scale * mismatch, modelError > 0));
        }
        return warnings;
    }

    private String name(int sensor) {
        return rig.sensors().get(sensor);
    }

    private double noise(int sensor) {
        return Math.sqrt((white[sensor] + correlated[sensor]) / taken);
    }

    /** Noise or an offset that is far more than a sensor's jitter, and a fair part of what it shows. */
    private double putDownToSensors() {
        double worst = 0;
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            double jitter = Jitter.of(steps.values()[sensor]);
            double noise = noise(sensor);
            double rough = Math.max(jitter, Math.sqrt(white[sensor] / taken));
            boolean wanders = noise > WANDER_JITTERS * jitter
                    && noise > WANDER_SWING * steps.swing()
                    && noise > WANDER_WHITES * rough;
            boolean apart = Math.abs(offsets[sensor]) > Math.max(OFFSET_SPAN * steps.span(), OFFSET_WHITES * rough)
                    && steps.swing() > MOVING * rough;
            worst = Math.max(worst, Math.max(wanders ? noise : 0, apart ? Math.abs(offsets[sensor]) : 0));
        }
        return worst;
    }

    /**
     * Two sensors alone fit any surface in either order, so only this shows a swap. Heat from behind looks the same,
     * unless spare sensors fit as they are.
     */
    private Optional<Warning> swapped(boolean mismatched) {
        for (int near = 0; near + 1 < rig.count() && (mismatched || !rig.redundant()); near++) {
            double[] first = steps.values()[near];
            double[] second = steps.values()[near + 1];
            int[] both = IntStream.range(0, steps.size())
                    .filter(step -> !Double.isNaN(first[step] + second[step]))
                    .toArray();
            double livelier = unrest(second, both);
            double watched = both.length == 0
                    ? 0
                    : (steps.times()[both[both.length - 1]] - steps.times()[both[0]]) / rig.diffusionTime(near + 1);
            if (watched > BRIEFEST
                    && livelier > LIVELIER * Math.max(1, SETTLED / watched) * unrest(first, both)
                    && livelier > CLEARLY * Jitter.of(second)
                    && rig.depths()[near] < rig.depths()[near + 1]) {
                return Optional.of(SidewaysWarnings.swapped(name(near), name(near + 1)));
            }
        }
        return Optional.empty();
    }

    /** The root mean square of a sensor's changes over the time that heat takes to the deepest. */
    private double unrest(double[] values, int[] read) {
        int lag = (int) Math.max(
                1, Math.min(read.length / 4.0, rig.diffusionTime(rig.count() - 1) / steps.interval() / 2));
        return Math.sqrt(IntStream.range(lag, read.length)
                .mapToDouble(i -> Math.pow(values[read[i]] - values[read[i - lag]], 2))
                .average()
                .orElse(0));
    }
}
