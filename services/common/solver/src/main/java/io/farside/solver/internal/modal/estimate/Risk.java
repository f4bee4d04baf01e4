package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.Posterior;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.iterate.Iterate;
import io.farside.solver.internal.modal.iterate.ModalIterates;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.spectrum.Modes;
import java.util.List;

/** Chooses n* and k*: each brings its estimate closest to the posterior mean, and so has the least expected error. */
final class Risk {
    private static final int TRIALS_A_DECADE = 5;

    /** More steps must lower the squared error by this share of it to be preferred. */
    private static final double WORTHWHILE = 1e-6;

    private Risk() {}

    static double bestCutoff(Evidence evidence) {
        ModalIterates sweeps = evidence.iterates();
        Modes modes = sweeps.modes();
        double best = modes.wavenumber(0);
        double sinceBest = 0;
        for (int mode = 1; mode < sweeps.limit().length; mode++) {
            double k = modes.wavenumber(mode);
            double limit = sweeps.limit()[mode];
            double mean = evidence.posterior().means()[mode];
            sinceBest += Math.pow(limit - mean, 2)
                    - Math.pow(evidence.data().response(mode).gap() * limit - mean, 2);
            boolean lastOfItsWavenumber =
                    mode + 1 == sweeps.limit().length || modes.wavenumber(mode + 1) > k * WavenumberLimits.ROUNDING;
            if (lastOfItsWavenumber && sinceBest < 0) {
                best = k;
                sinceBest = 0;
            }
        }
        return best;
    }

    /** Takes the best of the snapshots, and searches from the one before it for as long as the error falls. */
    static long bestSteps(List<Iterate> iterates, ModalIterates sweeps, Posterior posterior) {
        int chosen = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < iterates.size(); i++) {
            double error = posterior.expectedError(iterates.get(i).coefficients());
            if (error < least * (1 - WORTHWHILE)) {
                chosen = i;
                least = error;
            }
        }
        long best = iterates.get(chosen).steps();
        double factor = Math.pow(10, 1.0 / TRIALS_A_DECADE);
        for (double step : new double[] {factor, 1 / factor}) {
            long start = best;
            while (best < Long.MAX_VALUE / 10) {
                long trial = step > 1 ? (long) Math.ceil((double) best * step) : (long) ((double) best * step);
                double error = posterior.expectedError(sweeps.coefficients(Rule.Steps.plain(trial)));
                if (trial < 1 || !(error < least * (1 - WORTHWHILE))) {
                    break;
                }
                best = trial;
                least = error;
            }
            if (best != start) {
                break;
            }
        }
        return best;
    }
}
