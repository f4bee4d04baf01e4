package io.farside.solver.internal.sideways;

import io.farside.solver.HistorySummary;
import io.farside.solver.InvalidInputException;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.Warning;
import io.farside.solver.internal.engine.Budget;
import io.farside.solver.internal.engine.Slips;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Temperature;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.kalman.Segment;
import io.farside.solver.internal.sideways.kalman.SmootherOutput;
import io.farside.solver.internal.sideways.series.Jump;
import io.farside.solver.internal.sideways.series.Steps;
import io.farside.solver.internal.sideways.series.TemperatureScaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Joins the solved segments into one history, with its band and its budget. */
final class HistoryBuilder {
    private static final int FADE = 192; // The steps over which one segment gives way to the next: half its look-ahead
    private static final double HOPELESS = 3; // Empirical: a doubt of this many spans says nothing
    private static final double LEAST_DOUBT = 1e-8; // unless it is only rounding, on readings that never change

    /** What caused a jump may linger, and passes for conduction. Empirical: in its size, fading over x²/D times this. */
    private static final double LINGERING = 2;

    /** A history, and where its uncertainty comes from. */
    record Built(SurfaceHistory history, Budget budget) {}

    private final Rig rig;
    private final TemperatureScaling scaling;
    private final Steps steps;
    private final SensorFindings sensors;
    private final BudgetSums sums;
    private final double[][] means;
    private final double[][] variances;
    private final double[] freedom;
    private int written;

    /** The budget is that of the steps from {@code budgeted} on. */
    HistoryBuilder(Rig rig, TemperatureScaling scaling, Steps steps, SensorFindings sensors, int budgeted) {
        this.rig = rig;
        this.scaling = scaling;
        this.steps = steps;
        this.sensors = sensors;
        sums = new BudgetSums(budgeted, steps.size());
        means = new double[2][steps.size()];
        variances = new double[2][steps.size()];
        freedom = new double[steps.size()];
    }

    /** Takes the steps from {@code from} to {@code to} from a segment that starts at {@code origin}. */
    void take(SegmentSolver.Solved solved, int origin, int from, int to) {
        SmootherOutput output = solved.output();
        double[] units = {1, 1 / solved.segment().model().unit()};
        List<ErrorSources.Source> sources = new ArrayList<>(solved.errors().sources());
        if (!sensors.jumps().isEmpty()) {
            sources.add(lingering(solved.segment()));
        }
        int end = Math.min(to + FADE, origin + solved.segment().steps().size());
        for (int which = 0; which < units.length; which++) {
            double[] variance = output.variances[which].clone();
            for (ErrorSources.Source source : sources) {
                Dense.addScaled(variance, source.role() == ErrorSources.Role.ADDED ? 1 : 0, source.variances()[which]);
            }
            for (int step = from; step < end; step++) {
                double past = step < written ? (step - from + 0.5) / (written - from) : 1;
                blend(
                        which,
                        step,
                        past * past * (3 - 2 * past),
                        units[which] * output.means[which][step - origin],
                        units[which] * units[which] * variance[step - origin]);
            }
        }
        written = end;
        sources.forEach(source -> sums.add(source, units, origin, from, to));
        System.arraycopy(output.expectedAt[0], from - origin, freedom, from, to - from);
        sensors.take(solved, origin, from, to);
    }

    /** Where two segments disagree, the band holds both. */
    private void blend(int which, int step, double share, double mean, double variance) {
        if (!Double.isFinite(mean + variance)) {
            throw new InvalidInputException(
                    "no surface history can give these readings at these depths. Check the units of the settings and of the log's times.");
        }
        double apart = mean - means[which][step];
        means[which][step] += share * apart;
        variances[which][step] += share * (variance - variances[which][step] + (1 - share) * apart * apart);
    }

    private ErrorSources.Source lingering(Segment segment) {
        double[] times = segment.steps().times();
        double[][] added = new double[2][times.length];
        for (Jump jump : sensors.jumps()) {
            double fading = LINGERING * rig.diffusionTime(jump.sensor());
            for (int step = segment.steps().countUntil(jump.from()); step < times.length; step++) {
                double variance = Math.pow(LINGERING * jump.size() * Math.exp((jump.from() - times[step]) / fading), 2);
                added[SmootherOutput.TEMPERATURE][step] += variance;
                added[SmootherOutput.FLUX][step] +=
                        variance * Math.pow(segment.model().unit() / rig.depths()[jump.sensor()], 2);
            }
        }
        return new ErrorSources.Source(Budget.Share::modelError, ErrorSources.Role.ADDED, added);
    }

    /** {@code place} words a time for a warning. */
    Built build(double[] times, SegmentSolver solver, DoubleFunction<String> place, List<Warning> earlier) {
        double resolution = resolution();
        Resampling resampling = new Resampling(steps, times, Math.max(resolution, rig.binWidth()));
        SurfaceHistory.Curve temperature = curve(resampling, SmootherOutput.TEMPERATURE, scaling.reference(), 1);
        double conducting = rig.conductivity().orElse(0.0) * solver.degree();
        Optional<SurfaceHistory.Curve> flux =
                rig.conductivity().map(any -> curve(resampling, SmootherOutput.FLUX, 0, conducting));
        List<Warning> warnings = new ArrayList<>(slips(temperature, solver));
        warnings.addAll(earlier);
        warnings.addAll(sensors.warnings(place));
        if (uninformative()) {
            warnings.add(SidewaysWarnings.uninformative(rig.diffusionTime(), steps.duration()));
        }
        resampling.firstUnseen().ifPresent(time -> warnings.add(SidewaysWarnings.gap(place.apply(time))));
        double uncertainty = rms(temperature.deviations());
        List<String> exact = Budget.exactAmong(
                Stream.concat(rig.constants().stream(), Stream.of(rig.offset())).toList());
        Budget budget = new Budget(
                solver.belief().describe(rig.constants()),
                sums.shares(SmootherOutput.TEMPERATURE, scaling.scale(), uncertainty),
                flux.map(curve ->
                                sums.shares(SmootherOutput.FLUX, scaling.scale() * conducting, rms(curve.deviations())))
                        .orElse(List.of()),
                exact,
                solver.alone() && !exact.isEmpty()
                        ? Optional.of(Math.hypot(uncertainty, scaling.scale() * sums.typical()))
                        : Optional.empty());
        HistorySummary summary = new HistorySummary(
                resolution, sensors.misfit(), uncertainty, sensors.inputs(), sensors.offsets(), warnings);
        return new Built(new SurfaceHistory(times, temperature, flux, summary), budget);
    }

    private SurfaceHistory.Curve curve(Resampling resampling, int which, double level, double factor) {
        return resampling.curve(
                means[which],
                Arrays.stream(variances[which]).map(Math::sqrt).toArray(),
                level,
                factor * scaling.scale());
    }

    /** A conductivity of 1 is that of a problem in scaled units. */
    private List<Warning> slips(SurfaceHistory.Curve temperature, SegmentSolver solver) {
        List<Warning> warnings = new ArrayList<>(Slips.unitsLeftOff(
                rig.constants(), rig.conductivity().filter(value -> value != 1).isPresent()));
        warnings.addAll(Slips.farOff(rig.constants(), solver.belief()));
        DoubleSummaryStatistics range = Arrays.stream(temperature.values()).summaryStatistics();
        Temperature scale = rig.surroundings().scale().orElse(solver.degree() == 1 ? Temperature.C : Temperature.F);
        Slips.impossible(
                        range.getMin(),
                        range.getMax(),
                        scaling.reference(),
                        scaling.reference() % 1 == 0 && solver.quanta()[0] >= 1,
                        scale)
                .ifPresent(warnings::add);
        return warnings;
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

    /** Too short for heat to arrive, or so faint that the doubt is larger than all that the sensors and their offsets show. */
    private boolean uninformative() {
        double doubt = Math.sqrt(Dense.quantile(variances[SmootherOutput.TEMPERATURE], 0.5));
        double shown = Math.max(steps.span(), rig.offset().sd() / scaling.scale());
        return steps.duration() < rig.diffusionTime() / 2 || doubt > Math.max(HOPELESS * shown, LEAST_DOUBT);
    }

    private double rms(double[] values) {
        DoubleStream squares = Arrays.stream(values).map(value -> Math.pow(value / scaling.scale(), 2));
        return scaling.scale() * Math.sqrt(squares.average().orElse(0));
    }
}
