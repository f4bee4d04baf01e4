package io.farside.solver.internal.sideways.kalman;

/**
 * All that is chosen from the data. Each plane where unknown heat enters has a flux q with q' = a + w₁,
 * a' = −damping a + b + w₂ and b' = −frequency² a − damping b + w₃, for white noises w. So a flux can be rough, smooth
 * or periodic. Times are in the model's unit.
 *
 * @param variances at the indices that this record names
 * @param correlation the time over which the sensors' correlated noise fades, or 0 if there is none
 */
public record Prior(double[] variances, double damping, double frequency, double correlation) {
    static final int ORDERS = 3;

    /** The first of w₁, w₂ and w₃ at the hidden surface. */
    static final int FRONT = 0;

    /** The same behind a measured back. */
    static final int BACK = FRONT + ORDERS;

    static final int START_FLUX = BACK + ORDERS;
    static final int START_STEADY = START_FLUX + 1;
    static final int START_PROFILE = START_STEADY + 1;
    static final int OFFSET = START_PROFILE + 1;
    static final int NOISE = OFFSET + 1;
    static final int PER_SENSOR = 3;

    static int size(int sensors) {
        return NOISE + PER_SENSOR * sensors;
    }

    public static int white(int sensor) {
        return NOISE + PER_SENSOR * sensor;
    }

    /** Noise that has passed one low-pass stage; the next index is for two. */
    static int correlated(int sensor) {
        return white(sensor) + 1;
    }

    Prior withVariances(double[] changed) {
        return new Prior(changed, damping, frequency, correlation);
    }

    public double correlatedNoise(int sensor) {
        int index = correlated(sensor);
        return correlation > 0 ? Math.sqrt(variances[index] + variances[index + 1]) : 0;
    }
}
