package io.farside.solver.internal.sideways;

import io.farside.solver.HistorySummary;
import io.farside.solver.InputSummary;
import io.farside.solver.InvalidInputException;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Prior;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.series.Jitter;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Gathers the solved segments into one history, with what they showed of the sensors. */
final class HistoryBuilder {
    private static final double WANDER_JITTERS = 10; // Empirical: noise is a mismatch at this many times the jitter,
    private static final double WANDER_WHITES = 3; // this many times its white part,
    private static final double WANDER_SWING = 0.01; // and this share of the swing
    private static final double OFFSET_SPAN = 0.1; // Empirical: an offset is one at this share of the span
    private static final double OFFSET_WHITES = 100; // and this many times the white noise,
    private static final double MOVING = 30; // if the readings swing by this many
    private static final double HOPELESS = 3; // Empirical: a doubt of this many spans says nothing
    private static final double LEAST_DOUBT = 1e-8; // unless it is only rounding, on readings that never change

    private final Rig rig;
    private final TemperatureScaling scaling;
    private final Steps steps;
    private final double reported;
    private final double[][] means;
    private final double[][] deviations;
    private final double[] freedom;
    private final double[] white;
    private final double[] correlated;
    private final double[] offsets;
    private final double[][] dropped;
    private double unexplained;
    private double taken;

    /** {@code faults} has the times that screening left out. Strays up to {@code reported} have been told of before. */
    HistoryBuilder(Rig rig, TemperatureScaling scaling, Steps steps, double[][] faults, double reported) {
        this.reported = reported;
        this.rig = rig;
        this.scaling = scaling;
        this.steps = steps;
        means = new double[2][steps.size()];
        deviations = new double[2][steps.size()];
        freedom = new double[steps.size()];
        white = new double[rig.count()];
        correlated = new double[rig.count()];
        offsets = new double[rig.count()];
        dropped = faults.clone();
    }

    /** Takes the steps from {@code from} to {@code to} from a segment that starts at {@code origin}. */
    void take(SegmentSolver.Solved solved, int origin, int from, int to) {
        SmootherOutput output = solved.output();
        double[] units = {
            scaling.scale(), scaling.scale() / solved.segment().model().unit()
        };
        for (int which = 0; which < units.length; which++) {
            for (int step = from; step < to; step++) {
                means[which][step] = units[which] * output.means[which][step - origin];
                deviations[which][step] = units[which] * Math.sqrt(output.variances[which][step - origin]);
                if (!Double.isFinite(means[which][step] + deviations[which][step])) {
                    throw new InvalidInputException(
                            "no surface history can give these readings at these depths. Check the units of the settings and of the log's times.");
                }
            }
        }
        System.arraycopy(output.expectedAt[0], from - origin, freedom, from, to - from);
        taken += to - from;
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            int index = Prior.white(sensor);
            double wander = Math.pow(output.prior.correlatedNoise(sensor), 2);
            white[sensor] += (to - from) * output.prior.variances()[index];
            correlated[sensor] += (to - from) * wander;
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

    /**
     * @param missing for each sensor, how many readings it lacked
     * @param place words a time for a warning
     */
    SurfaceHistory build(
            double[] times, double degree, int[] missing, DoubleFunction<String> place, List<Warning> earlier) {
        double resolution = resolution();
        Resampling resampling = new Resampling(steps, times, Math.max(resolution, rig.binWidth()));
        SurfaceHistory.Curve temperature = resampling.curve(
                means[SmootherOutput.TEMPERATURE], deviations[SmootherOutput.TEMPERATURE], scaling.reference(), 1);
        Optional<SurfaceHistory.Curve> flux = rig.conductivity()
                .map(conductivity -> resampling.curve(
                        means[SmootherOutput.FLUX], deviations[SmootherOutput.FLUX], 0, conductivity * degree));
        List<InputSummary> inputs = new ArrayList<>();
        List<Warning> warnings = new ArrayList<>(earlier);
        for (int sensor = 0; sensor < rig.count(); sensor++) {
            String name = rig.sensors().get(sensor);
            double noise = scaling.scale() * Math.sqrt((white[sensor] + correlated[sensor]) / taken);
            String kind = correlated[sensor] > white[sensor] ? "correlated" : "white";
            inputs.add(new InputSummary(name, noise, kind, missing[sensor], dropped[sensor].length));
            if (dropped[sensor].length > 0) {
                warnings.add(SidewaysWarnings.dropped(name, dropped[sensor], place));
            }
        }
        mismatch().ifPresent(warnings::add);
        if (uninformative()) {
            warnings.add(SidewaysWarnings.uninformative(rig.diffusionTime(), steps.duration()));
        }
        resampling.firstUnseen().ifPresent(time -> warnings.add(SidewaysWarnings.gap(place.apply(time))));
        double mean = Arrays.stream(offsets).average().orElse(0);
        List<Double> apart = Arrays.stream(offsets)
                .mapToObj(offset -> scaling.scale() * (offset - mean))
                .toList();
        double misfit = scaling.scale() * Math.sqrt(unexplained / taken / rig.count());
        HistorySummary summary = new HistorySummary(
                resolution,
                misfit,
                rms(temperature.deviations()),
                inputs,
                rig.redundant() ? apart : List.of(),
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
            boolean wanders = noise > WANDER_JITTERS * jitter
                    && noise > WANDER_SWING * steps.swing()
                    && noise > WANDER_WHITES * rough;
            boolean apart = Math.abs(offsets[sensor]) > Math.max(OFFSET_SPAN * steps.span(), OFFSET_WHITES * rough)
                    && steps.swing() > MOVING * rough;
            worst = Math.max(worst, Math.max(wanders ? noise : 0, apart ? Math.abs(offsets[sensor]) : 0));
        }
        return worst > 0 ? Optional.of(SidewaysWarnings.mismatch(scaling.scale() * worst)) : Optional.empty();
    }

    /** Too short for heat to arrive, or so faint that the doubt is larger than all that the sensors show. */
    private boolean uninformative() {
        double doubt = Dense.quantile(deviations[SmootherOutput.TEMPERATURE], 0.5) / scaling.scale();
        return steps.duration() < rig.diffusionTime() / 2 || doubt > Math.max(HOPELESS * steps.span(), LEAST_DOUBT);
    }

    private double rms(double[] values) {
        DoubleStream squares = Arrays.stream(values).map(value -> Math.pow(value / scaling.scale(), 2));
        return scaling.scale() * Math.sqrt(squares.average().orElse(0));
    }
}
