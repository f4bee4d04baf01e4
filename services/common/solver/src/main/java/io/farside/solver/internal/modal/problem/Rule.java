package io.farside.solver.internal.modal.problem;

/** How much of each mode's limit a result keeps. The result is kept·limit + fromGuess·guess. */
public sealed interface Rule {
    /**
     * The share of a mode's limit that is kept.
     *
     * @param k the mode's wavenumber
     * @param gap its 1 − F
     * @param signalShare the share of its data's variance that is signal
     */
    double kept(double k, double gap, double signalShare);

    default double fromGuess(double k, double gap) {
        return 0;
    }

    /**
     * The iterate φ_k = Fᵏφ₀ + (1 − Fᵏ)·z/(1 − F), at the same cost for any number of steps.
     *
     * @param cutoff the wavenumber above which F is replaced by 0; infinite for the plain iteration
     */
    record Steps(long steps, double cutoff) implements Rule {
        private static final double SHORT_SERIES = 1e-3; // Above this, 1 − Fᵏ loses at most three digits
        private static final double DECAYED = 40; // exp(−40) is lost beside 1
        private static final double SMALL_GAP = 0.5; // Below this, forming F would lose digits of the gap

        public static Steps plain(long steps) {
            return new Steps(steps, Double.POSITIVE_INFINITY);
        }

        @Override
        public double kept(double k, double gap, double signalShare) {
            if (k > cutoff && steps > 0) {
                return gap;
            }
            double first = steps * gap;
            if (first < SHORT_SERIES) {
                // Five terms of the binomial series, by Horner's rule.
                double rest = 1 - (steps - 3) * gap / 4 * (1 - (steps - 4) * gap / 5);
                return first * (1 - (steps - 1) * gap / 2 * (1 - (steps - 2) * gap / 3 * rest));
            }
            return gap < SMALL_GAP && first > DECAYED ? 1 : 1 - fromGuess(k, gap);
        }

        @Override
        public double fromGuess(double k, double gap) {
            if (k > cutoff && steps > 0) {
                return 0;
            }
            if (gap < SMALL_GAP) {
                double rest = 1 - gap;
                // Kahan's form of log(1 − gap), which is several times quicker than Math.log1p.
                return Math.exp(steps * (rest == 1 ? -gap : Math.log(rest) * gap / (1 - rest)));
            }
            return Math.pow(Math.abs(1 - gap), (double) steps) * (gap > 1 && steps % 2 == 1 ? -1 : 1);
        }
    }

    /** The fixed point of φ ← R_n φ + z: the limit up to the cut-off, and z = gap·limit above it. */
    record CutOff(double cutoff) implements Rule {
        @Override
        public double kept(double k, double gap, double signalShare) {
            return k <= cutoff ? 1 : gap;
        }
    }

    /** The posterior mean, which keeps each mode's share of signal, up to a cut-off that may be infinite. */
    record Soft(double cutoff) implements Rule {
        @Override
        public double kept(double k, double gap, double signalShare) {
            return k <= cutoff ? signalShare : 0;
        }
    }
}
