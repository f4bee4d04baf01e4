package io.farside.solver.internal.modal.problem;

import java.util.function.IntFunction;

/**
 * The paper's choices of h and n* from what is known beforehand. Norms are root mean squares over the body, and the
 * Sobolev norm of order s weighs a mode's square by (1 + k²)ˢ, with k in rad/m.
 *
 * @param primaryNoise ε, which bounds the norm of the primary input's noise
 * @param bound M, which bounds the sought field's Sobolev norm of order {@code smoothness}
 */
public record APriori(double primaryNoise, double auxiliaryNoise, double bound, double smoothness) {
    private static final double TIE = 1 + 1e-7; // Wavenumbers in a smaller ratio differ only by rounding

    /** A cut-off, and the bound on the error of its fixed point. */
    public record Choice(double cutoff, double errorBound) {}

    /** G(k) = (1 + k²)^(s/2). */
    private static double sobolevWeight(double k, double order) {
        return Math.pow(1 + k * k, order / 2);
    }

    /**
     * The 1/h of S_h, where h = [(‖f‖_r²/ε²)^(1/r) − 1]^(−1/2) (the paper's lemma writes ε for this ε²). The data's norm
     * ‖f‖_r is at most M times the largest gain from the sought field.
     */
    public double smoothingWavenumber(Problem problem, double fundamental) {
        double k = problem.at(0).output() == 0 ? fundamental : 0;
        double ratio = bound * problem.envelope(k) / problem.at(k).output() / primaryNoise;
        return Math.sqrt(Math.max(0, Math.pow(ratio, 2 / smoothness) - 1));
    }

    /**
     * Minimises M/G(n) + ε·max 1/(1 − F) over the modes up to n. Here ε is the noise in z, and it is taken mode by mode
     * inside the maximum, which is never larger and stays finite where the gap vanishes with z.
     *
     * @param wavenumbers the modes that smoothing kept, ascending
     * @param smoothingWavenumber no dropped mode lies below this
     */
    public Choice choose(IntFunction<Response> responses, double[] wavenumbers, double smoothingWavenumber) {
        int count = wavenumbers.length;
        double[] primaryAbove = new double[count + 1];
        double[] auxiliaryAbove = new double[count + 1];
        for (int mode = count - 1; mode >= 0; mode--) {
            Response response = responses.apply(mode);
            primaryAbove[mode] = Math.max(primaryAbove[mode + 1], Math.abs(response.gap() * response.limit(1, 0)));
            auxiliaryAbove[mode] = Math.max(auxiliaryAbove[mode + 1], Math.abs(response.gap() * response.limit(0, 1)));
        }
        Choice best =
                new Choice(0, count == 0 ? bound / sobolevWeight(smoothingWavenumber, smoothness) : Double.MAX_VALUE);
        double primary = 0;
        double auxiliary = 0;
        for (int mode = 0; mode < count; mode++) {
            double k = wavenumbers[mode];
            Response response = responses.apply(mode);
            primary = Math.max(primary, Math.abs(response.limit(1, 0)));
            auxiliary = Math.max(auxiliary, Math.abs(response.limit(0, 1)));
            double next = mode + 1 < count ? wavenumbers[mode + 1] : Math.max(k, smoothingWavenumber);
            double error = bound / sobolevWeight(next, smoothness)
                    + primaryNoise * Math.max(primary, primaryAbove[mode + 1])
                    + auxiliaryNoise * Math.max(auxiliary, auxiliaryAbove[mode + 1]);
            boolean lastOfItsWavenumber = mode + 1 == count || next > k * TIE;
            if (lastOfItsWavenumber && error < best.errorBound()) {
                best = new Choice(k, error);
            }
        }
        return best;
    }
}
