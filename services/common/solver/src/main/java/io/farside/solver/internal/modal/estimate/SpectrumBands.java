package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Band;
import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModePosterior;
import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import io.farside.solver.internal.modal.problem.Response;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.spectrum.Modes;
import java.util.ArrayList;
import java.util.List;

/** A frame's spectrum in a few dozen bands, for people to look at. */
final class SpectrumBands {
    private static final double WIDTH = 1.07;

    private SpectrumBands() {}

    static List<Band> of(FrameModes data, ModalIterates sweeps, Posterior posterior) {
        Scene scene = data.scene();
        Modes modes = data.modes();
        double[] firstSweep = sweeps.coefficients(new Rule.CutOff(-1));
        double squaredError = Math.pow(posterior.expectedError(firstSweep), 2);
        double least = posterior.expectedError(posterior.means());
        double cells = scene.spectrum().cells();
        double fill = scene.fill();
        List<Band> bands = new ArrayList<>();
        int mode = 0;
        while (mode < modes.size()) {
            int first = mode;
            double power = 0;
            double noise = 0;
            double kept = 0;
            for (; mode < modes.size() && modes.wavenumber(mode) <= WIDTH * modes.wavenumber(first); mode++) {
                ModePosterior one = data.posterior(mode);
                Response response = data.response(mode);
                double auxiliary = data.auxiliary(mode);
                double primary = data.primary(mode);
                power += Math.pow(data.innovation(0, mode), 2);
                noise += one.noise();
                kept += one.signalShare();
                double mean = mode < posterior.means().length ? posterior.means()[mode] : 0;
                double before = mode < firstSweep.length ? firstSweep[mode] : 0;
                squaredError +=
                        (Math.pow(response.limit(primary, auxiliary) - mean, 2) - Math.pow(before - mean, 2)) / cells;
            }
            int count = mode - first;
            if (modes.wavenumber(first) > 0) {
                bands.add(new Band(
                        modes.wavenumber(mode - 1),
                        scene.inUnits(Math.sqrt(power / count / fill)),
                        scene.inUnits(Math.sqrt(noise / count)),
                        kept / count,
                        scene.inUnits(Math.max(Math.sqrt(Math.max(squaredError, 0)), least))));
            }
        }
        return bands;
    }
}
