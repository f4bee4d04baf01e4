package io.farside.solver.internal.numeric;

/**
 * The exponential and the logarithm by a table and a short series. Unlike Java's own they are inlined, which makes the
 * loops of a fit more than twice as fast. The error is below 1e-15: relative for exp, and of the larger of 1 and the result
 * for log.
 */
public final class Elementary {
    private static final int BITS = 7;
    private static final int STEPS = 1 << BITS;
    private static final double LOG_2 = StrictMath.log(2);

    /** log(2)/STEPS in two parts, the first with few enough digits that its multiples are exact. */
    private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;

    private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;

    /** Adding it rounds a number to a whole one, which is then in the sum's low bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double[] POWERS = new double[STEPS];
    private static final double[] INVERSES = new double[STEPS];
    private static final double[] LOGARITHMS = new double[STEPS];

    static {
        for (int step = 0; step < STEPS; step++) {
            POWERS[step] = StrictMath.pow(2, (double) step / STEPS);
            INVERSES[step] = step == 0 ? 1 : 1 / (1 + (step + 0.5) / STEPS);
            LOGARITHMS[step] = -StrictMath.log(INVERSES[step]);
        }
    }

    private Elementary() {}

    public static double exp(double x) {
        if (!(Math.abs(x) < 700)) {
            return Math.exp(x);
        }
        double shifted = x * (STEPS / LOG_2) + ROUNDER;
        int steps = (int) Double.doubleToRawLongBits(shifted);
        double whole = shifted - ROUNDER;
        double r = x - whole * STEP_HIGH - whole * STEP_LOW;
        double square = r * r;
        double series = 1 + r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24 + r * (1.0 / 120)));
        return POWERS[steps & (STEPS - 1)] * Double.longBitsToDouble((long) ((steps >> BITS) + 1023) << 52) * series;
    }

    public static double log(double x) {
        long bits = Double.doubleToRawLongBits(x);
        if (bits < 1L << 52 || bits >= 0x7ffL << 52) {
            return Math.log(x);
        }
        int step = (int) (bits >> (52 - BITS)) & (STEPS - 1);
        double r = Double.longBitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52)) * INVERSES[step] - 1;
        double square = r * r;
        double series = r + square * (r * (1.0 / 3) - 0.5 + square * (r * 0.2 - 0.25 - square * (1.0 / 6)));
        return ((int) (bits >> 52) - 1023) * LOG_2 + LOGARITHMS[step] + series;
    }
}
