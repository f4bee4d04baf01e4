package io.farside.solver.internal.stage;

import io.farside.solver.internal.fit.Periodogram;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.fit.SpectraFit;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.problem.Response;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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

    private ModalFit() {}

    /** Both lists hold the primary input first. */
    static List<Spectra> fit(Problem problem, Modes modes, List<Sample> samples) {
        Sample primary = samples.get(0);
        if (samples.size() == 1) {
            Periodogram periodogram = new Periodogram(modes, problem.at(0).gain(), primary.blur());
            for (int mode = 0; mode < modes.size(); mode++) {
                double data = primary.coefficients()[mode];
                double gain =
                        problem.at(modes.wavenumber(mode), modes.axial(mode)).gain();
                periodogram.add(mode, primary.freedom().applyAsDouble(mode), data * data, gain, 0);
            }
            return List.of(SpectraFit.fit(periodogram, primary.prior(), problem::envelope));
        }
        Sample second = samples.get(1);
        List<Spectra> spectra = given(
                problem, modes, samples, direct(modes, second, second.prior().withoutShape()));
        // With no gain between them, blurred noise looks like signal, unless the primary input shows the same.
        return spectra.get(0).correlated()
                ? given(problem, modes, samples, direct(modes, second, second.prior()))
                : spectra;
    }

    private static List<Spectra> given(Problem problem, Modes modes, List<Sample> samples, Spectra auxiliary) {
        Sample primary = samples.get(0);
        Periodogram periodogram = new Periodogram(modes, problem.at(0).gain(), primary.blur());
        for (int mode = 0; mode < modes.size(); mode++) {
            Response response = problem.at(modes.wavenumber(mode), modes.axial(mode));
            double coupling = response.coupling();
            double share = ModePosterior.share(auxiliary, modes, mode);
            double data = primary.coefficients()[mode]
                    - coupling * share * samples.get(1).coefficients()[mode];
            double known = coupling * coupling * share * auxiliary.noise(modes, mode);
            periodogram.add(mode, primary.freedom().applyAsDouble(mode), data * data, response.gain(), known);
        }
        return List.of(SpectraFit.fit(periodogram, primary.prior(), problem::envelope), auxiliary);
    }

    private static Spectra direct(Modes modes, Sample sample, NoisePrior prior) {
        Periodogram periodogram = new Periodogram(modes, 1, sample.blur());
        for (int mode = 0; mode < modes.size(); mode++) {
            double data = sample.coefficients()[mode];
            periodogram.add(mode, sample.freedom().applyAsDouble(mode), data * data, 1, 0);
        }
        return SpectraFit.fit(periodogram, prior, k -> 1);
    }
}
