package io.farside.solver.internal.modal.iterate;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshots;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.Frames;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;

/** The second stage: the Kozlov-Maz'ya iterates after 1, 10, 100, ... steps, and their limit. */
public final class Iteration {
    private static final long MOST_STEPS = 1_000_000_000;

    /** Above this many modes only every third decade is kept, to bound the size of the snapshots. */
    private static final int WIDE_BAND = 20_000;

    private Iteration() {}

    public static Snapshots iterate(Setup setup, SmoothedFrame frame) {
        FrameModes data = new FrameModes(frame);
        WavenumberLimits bands = WavenumberLimits.of(setup, data);

        double[] limit = new double[data.modes().upTo(bands.signal()).size()];
        Arrays.setAll(limit, mode -> data.response(mode).limit(data.primary(mode), data.auxiliary(mode)));
        ModalIterates sweeps = sweeps(frame, limit, bands);
        int stride = Math.max(sweeps.limit().length, frame.guess().length) > WIDE_BAND ? 1000 : 10;
        List<Iterate> iterates = LongStream.concat(
                        LongStream.iterate(1, steps -> steps <= MOST_STEPS, steps -> steps * stride),
                        setup.tuning().steps().stream().mapToLong(Long::longValue))
                .distinct()
                .sorted()
                .mapToObj(Rule.Steps::plain)
                .map(rule -> new Iterate(
                        rule.steps(),
                        sweeps.coefficients(rule),
                        residual(data, rule, sweeps.limit().length, mode -> 1)))
                .toList();
        return new Snapshots(frame, iterates, limit);
    }

    public static ModalIterates sweeps(SmoothedFrame frame, double[] limit, WavenumberLimits bands) {
        Modes smoothed = frame.scene().spectrum().modes(frame.limit()).upTo(bands.smoothing());
        return new ModalIterates(
                frame.scene(),
                frame.guess().length > 0 ? frame.limit() : smoothed.limit(),
                Arrays.copyOf(limit, smoothed.wavenumber(0) > bands.smoothing() * (1 + 1e-7) ? 0 : smoothed.size()),
                frame.guess(),
                Frames.plane(frame));
    }

    /** The root mean square of the data that a rule leaves unexplained, when it is applied to the first modes. */
    public static double residual(FrameModes data, Rule rule, int used, IntToDoubleFunction signalShare) {
        SmoothedFrame frame = data.frame();
        Modes modes = data.modes();

        double sum = Frames.primary(frame).restEnergy();
        for (int mode = 0; mode < modes.size(); mode++) {
            double k = modes.wavenumber(mode);
            Response response = data.response(mode);
            double left = data.data(mode);
            if (mode < used) {
                left *= 1 - rule.kept(k, response.gap(), signalShare.applyAsDouble(mode));
            }
            if (mode < frame.guess().length && response.output() != 0) {
                left -= rule.fromGuess(k, response.gap()) * frame.guess()[mode] * response.gain() / response.output();
            }
            sum += left * left;
        }
        FittedInput.Quality quality = Frames.primary(frame).quality();
        return Math.sqrt(Math.max(sum, 0) / (frame.scene().samples().size() - quality.absent()));
    }
}
