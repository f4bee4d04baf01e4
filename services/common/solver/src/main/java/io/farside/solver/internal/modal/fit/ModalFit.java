package io.farside.solver.internal.modal.fit;

import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Responses;
import io.farside.solver.internal.modal.prior.Binning;
import io.farside.solver.internal.modal.prior.Periodogram;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Fits the spectra of a frame's inputs, the auxiliary one first, since the primary one carries part of its noise. */
final class ModalFit {
    /**
     * One input's coefficients.
     *
     * @param freedom for each mode, the share of a whole observation that stands behind it
     * @param blur the difference in wavenumber below which the samples cannot tell modes apart
     */
    record Sample(double[] coefficients, IntToDoubleFunction freedom, double blur, NoisePrior prior) {
        /** The coefficients of samples that fill their box. */
        Sample(double[] coefficients, NoisePrior prior) {
            this(coefficients, mode -> 1, 0, prior);
        }
    }

    /** An input that is seen directly has no problem. */
    private record Band(@Nullable Problem problem, Spectrum spectrum, int modes) {}

    private static final SoftCache<Band, Binning> BINNINGS = new SoftCache<>(256);

    private ModalFit() {}

    /** Both lists hold the primary input first. */
    static List<PowerSpectra> fit(Problem problem, Modes modes, List<Sample> samples) {
        Sample primary = samples.get(0);
        if (samples.size() == 1) {
            Responses responses = new Responses(problem, modes);
            Periodogram periodogram = new Periodogram(modes, binning(problem, modes, responses), primary.blur());
            for (int mode = 0; mode < modes.size(); mode++) {
                double data = primary.coefficients()[mode];
                double gain = responses.at(mode).gain();
                periodogram.add(mode, primary.freedom().applyAsDouble(mode), data * data, gain, 0);
            }
            return List.of(SpectraFit.fit(periodogram, primary.prior(), problem::envelope));
        }
        Sample second = samples.get(1);
        List<PowerSpectra> spectra = given(
                problem, modes, samples, direct(modes, second, second.prior().withoutShape()));
        // With no gain between them, blurred noise looks like signal, unless the primary input shows the same.
        return spectra.get(0).correlated()
                ? given(problem, modes, samples, direct(modes, second, second.prior()))
                : spectra;
    }

    private static List<PowerSpectra> given(
            Problem problem, Modes modes, List<Sample> samples, PowerSpectra auxiliary) {
        Sample primary = samples.get(0);
        Responses responses = new Responses(problem, modes);
        Periodogram periodogram = new Periodogram(modes, binning(problem, modes, responses), primary.blur());
        for (int mode = 0; mode < modes.size(); mode++) {
            Response response = responses.at(mode);
            double coupling = response.coupling();
            double share = ModePosterior.share(auxiliary, modes, mode);
            double data = primary.coefficients()[mode]
                    - coupling * share * samples.get(1).coefficients()[mode];
            double known = coupling * coupling * share * auxiliary.noise(modes, mode);
            periodogram.add(mode, primary.freedom().applyAsDouble(mode), data * data, response.gain(), known);
        }
        return List.of(SpectraFit.fit(periodogram, primary.prior(), problem::envelope), auxiliary);
    }

    private static PowerSpectra direct(Modes modes, Sample sample, NoisePrior prior) {
        Periodogram periodogram = new Periodogram(
                modes,
                BINNINGS.get(new Band(null, modes.spectrum(), modes.size()), band -> Binning.of(modes, 1, mode -> 1)),
                sample.blur());
        for (int mode = 0; mode < modes.size(); mode++) {
            double data = sample.coefficients()[mode];
            periodogram.add(mode, sample.freedom().applyAsDouble(mode), data * data, 1, 0);
        }
        return SpectraFit.fit(periodogram, prior, k -> 1);
    }

    private static Binning binning(Problem problem, Modes modes, Responses responses) {
        return BINNINGS.get(
                new Band(problem, modes.spectrum(), modes.size()),
                band -> Binning.of(
                        modes, problem.at(0).gain(), mode -> responses.at(mode).gain()));
    }
}
