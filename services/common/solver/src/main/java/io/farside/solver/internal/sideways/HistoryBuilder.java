package io.farside.solver.internal.sideways;

import io.farside.solver.HistorySummary;
import io.farside.solver.InputSummary;
import io.farside.solver.InvalidInputException;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.numeric.Vectors;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/** Gathers the solved stretches into one history, with what they showed of the sensors. */
final class HistoryBuilder {
    private final Rig rig;
    private final TemperatureScaling gauge;
    private final Steps steps;
    private final double reported;
    private final double[][] means;
    private final double[][] deviations;
    private final double[] freedom;
    private final double[] white;
    private final double[] correlated;
    private final double[] offsets;
    private final List<List<Double>> dropped;
    private double unexplained;
    private double taken;

    /** Faults up to the time {@code reported} have been told of before. */
    HistoryBuilder(Rig rig, TemperatureScaling gauge, Steps steps, double reported) {
        this.reported = reported;
        this.rig = rig;
        this.gauge = gauge;
        this.steps = steps;
        means = new double[2][steps.size()];
        deviations = new double[2][steps.size()];
        freedom = new double[steps.size()];
        white = new double[rig.count()];
        correlated = new double[rig.count()];
        offsets = new double[rig.count()];
        dropped =
                Stream.<List<Double>>generate(ArrayList::new).limit(rig.count()).toList();
    }

    void drop(int sensor, double time) {
        dropped.get(sensor).add(time);
    }

    /** Takes the steps from {@code from} to {@code to} from a stretch that starts at {@code origin}. */
    void take(SegmentSolver.Solved solved, int origin, int from, int to) {
        SmootherOutput pass = solved.pass();
        double[] units = {gauge.scale(), gauge.scale() / solved.stretch().slab().unit()};
        for (int output = 0; output < units.length; output++) {
            for (int step = from; step < to; step++) {
                means[output][step] = units[output] * pass.means[output][step - origin];
                deviations[output][step] = units[output] * Math.sqrt(pass.variances[output][step - origin]);
                if (!Double.isFinite(means[output][step] + deviations[output][step])) {
                    throw new InvalidInputException(
                            "no surface history can give these readings at these depths. Check the units of the settings and of the log's times.");
                }
            }
        }
        System.arraycopy(pass.expectedAt[0], from - origin, freedom, from, to - from);
        taken += to - from;
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            int index = Prior.white(sensor);
            double wander = Math.pow(pass.prior.correlatedNoise(sensor), 2);
            white[sensor] += (to - from) * pass.prior.variances()[index];
            correlated[sensor] += (to - from) * wander;
            unexplained += (to - from)
                    * (wander
                            + pass.prior.variances()[index]
                                    * pass.found[index]
                                    / solved.stretch().steps().size());
            BitSet strays = solved.strays().get(sensor);
            for (int step = strays.nextSetBit(from - origin);
                    step >= 0 && step < to - origin;
                    step = strays.nextSetBit(step + 1)) {
                if (steps.times()[origin + step] > reported) {
                    drop(sensor, steps.times()[origin + step]);
                }
            }
        }
        System.arraycopy(pass.offsets, 0, offsets, 0, offsets.length);
    }

    /**
     * @param missing for each sensor, how many readings it lacked
     * @param place words a time for a warning
     */
    SurfaceHistory history(
            double[] times, double degree, int[] missing, DoubleFunction<String> place, List<Warning> earlier) {
        double resolution = resolution();
        Resampling resampling = new Resampling(steps, times, Math.max(resolution, rig.binWidth()));
        SurfaceHistory.Curve temperature = resampling.curve(
                means[SmootherOutput.TEMPERATURE], deviations[SmootherOutput.TEMPERATURE], gauge.reference(), 1);
        Optional<SurfaceHistory.Curve> flux = rig.conductivity()
                .map(conductivity -> resampling.curve(
                        means[SmootherOutput.FLUX], deviations[SmootherOutput.FLUX], 0, conductivity * degree));
        List<InputSummary> inputs = new ArrayList<>();
        List<Warning> warnings = new ArrayList<>(earlier);
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            String name = rig.sensors().get(sensor);
            List<Double> faults = dropped.get(sensor);
            double noise = gauge.scale() * Math.sqrt((white[sensor] + correlated[sensor]) / taken);
            inputs.add(new InputSummary(
                    name,
                    noise,
                    correlated[sensor] > white[sensor] ? "correlated" : "white",
                    missing[sensor],
                    faults.size()));
            if (!faults.isEmpty()) {
                warnings.add(
                        SidewaysWarnings.dropped(name, faults.stream().sorted().toList(), place));
            }
        }
        mismatch().ifPresent(warnings::add);
        if (uninformative()) {
            warnings.add(SidewaysWarnings.uninformative(rig.diffusionTime(), steps.duration()));
        }
        resampling.firstUnseen().ifPresent(time -> warnings.add(SidewaysWarnings.gap(place.apply(time))));
        double mean = Arrays.stream(offsets).average().orElse(0);
        HistorySummary summary = new HistorySummary(
                resolution,
                gauge.scale() * Math.sqrt(unexplained / taken / rig.count()),
                gauge.scale() * rms(temperature.deviations()),
                inputs,
                rig.redundant()
                        ? Arrays.stream(offsets)
                                .mapToObj(offset -> gauge.scale() * (offset - mean))
                                .toList()
                        : List.of(),
                warnings);
        return new SurfaceHistory(times, temperature, flux, summary);
    }

    /** The time for each independent value, where those values are. Calm spells have few, and so hardly count. */
    double resolution() {
        double[] times = steps.times();
        double total = 0;
        double weighted = 0;
        double gathered = 0;
        int start = 0;
        for (int step = 1; step < times.length; step++) {
            gathered += freedom[step];
            if (gathered >= 1) {
                total += gathered;
                weighted += gathered * gathered / (times[step] - times[start]);
                gathered = 0;
                start = step;
            }
        }
        return total > 0 ? total / weighted : steps.duration();
    }

    /** What was put down to the sensors, but is far more than their jitter and a fair part of what they show. */
    private Optional<Warning> mismatch() {
        double worst = 0;
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            double jitter = Jitter.of(steps.values()[sensor]);
            double noise = Math.sqrt((white[sensor] + correlated[sensor]) / taken);
            double rough = Math.max(jitter, Math.sqrt(white[sensor] / taken));
            boolean wanders = noise > 10 * jitter && noise > 0.01 * steps.swing() && noise > 3 * rough;
            boolean apart =
                    Math.abs(offsets[sensor]) > Math.max(0.1 * steps.span(), 100 * rough) && steps.swing() > 30 * rough;
            worst = Math.max(worst, Math.max(wanders ? noise : 0, apart ? Math.abs(offsets[sensor]) : 0));
        }
        return worst > 0 ? Optional.of(SidewaysWarnings.mismatch(gauge.scale() * worst)) : Optional.empty();
    }

    /** Too short for heat to arrive, or so faint that the doubt is larger than all that the sensors show. */
    private boolean uninformative() {
        double doubt = Vectors.quantile(deviations[SmootherOutput.TEMPERATURE], 0.5) / gauge.scale();
        return steps.duration() < rig.diffusionTime() / 2 || doubt > Math.max(3 * steps.span(), 1e-8);
    }

    private double rms(double[] values) {
        return Math.sqrt(Arrays.stream(values)
                .map(value -> Math.pow(value / gauge.scale(), 2))
                .average()
                .orElse(0));
    }
}
