package io.farside.solver.internal.numeric;

import java.lang.ref.SoftReference;

/** Working space that a thread keeps from frame to frame. Each use has its own, so that nested ones cannot collide. */
public final class Scratch {
    /** A larger array is not worth holding on to. */
    private static final int LARGEST_KEPT = 1 << 19;

    private final ThreadLocal<SoftReference<double[]>> kept = ThreadLocal.withInitial(() -> new SoftReference<>(null));

    /** At least this long, with any content. It is good until this thread asks again. */
    public double[] of(int length) {
        return within(length, Integer.MAX_VALUE);
    }

    /** The same, but no longer. */
    public double[] exactly(int length) {
        return within(length, length);
    }

    private double[] within(int least, int most) {
        double[] array = kept.get().get();
        if (array == null || array.length < least || array.length > most) {
            array = new double[least];
            if (least <= LARGEST_KEPT) {
                kept.set(new SoftReference<>(array));
            }
        }
        return array;
    }
}
