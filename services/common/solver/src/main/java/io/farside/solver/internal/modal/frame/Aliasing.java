package io.farside.solver.internal.modal.frame;

import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.spectrum.Spectrum;

/**
 * Detail that is finer than the grid. On the samples, a wavenumber beyond the grid's limit K looks like its mirror image
 * in K, but it has come through another gain. The values of the constants are empirical.
 */
final class Aliasing {
    /** By dimension, the radius over K of a ball that holds as many modes as the grid does. */
    private static final double[] RADIUS = {1, 1.128, 1.241};

    private static final double SLOPE_FROM = 0.7; // Of K; the spectrum goes on as it falls from there to K
    private static final double LOG_STEP = 0.1; // Of the sum over finer detail,
    private static final int STEPS = 21; // which ends at eight times the radius

    private Aliasing() {}

    private static double limit(Spectrum spectrum) {
        return Math.PI
                / Math.exp(spectrum.box().axes().stream()
                        .mapToDouble(axis -> Math.log(axis.spacing()))
                        .average()
                        .orElseThrow());
    }

    /** The summed variance of what a box's samples miss of the sought field at their own places. Unless the data reaches K, nothing is known of it. */
    static double variance(Problem problem, PowerSpectra spectra, Spectrum spectrum) {
        if (!SpectraFit.isCoarse(spectrum, problem::envelope)) {
            return 0;
        }
        int dimensions = spectrum.dimensions();
        double limit = limit(spectrum);
        double last = spectra.possibleSignal(limit) + Double.MIN_NORMAL;
        // A field with jumps falls by this power, and none is taken to be rougher.
        double fall = Math.max(
                dimensions + 1, Math.log(last / spectra.possibleSignal(SLOPE_FROM * limit)) / Math.log(SLOPE_FROM));
        double sum = 0;
        for (int step = 0; step < STEPS; step++) {
            double radius = Math.exp((step + 0.5) * LOG_STEP);
            double k = radius * RADIUS[dimensions - 1] * limit;
            double mirrored = problem.envelope(Math.max(2 * limit - k, 0)) + Double.MIN_NORMAL;
            double lost = problem.smoothsJumps() ? 1 - problem.envelope(k) / mirrored : 1;
            sum += dimensions * Math.pow(radius, dimensions) * LOG_STEP * Math.pow(k / limit, -fall) * lost * lost;
        }
        return sum * spectrum.cells() * last * Math.pow(problem.at(limit).output(), 2);
    }
}
