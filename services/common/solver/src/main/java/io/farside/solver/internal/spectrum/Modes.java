package io.farside.solver.internal.spectrum;

import java.util.Arrays;

/**
 * A box's lowest modes in order of wavenumber, so that a narrower band's coefficients are a prefix of a wider one's.
 * Stored coefficients rely on this order: it must never change. Immutable.
 */
public final class Modes {
    private static final SoftCache<Box, Modes> WIDEST = new SoftCache<>(256);

    /** Keeps modes of equal wavenumber together, whatever the rounding. */
    private static final double TOLERANCE = 1 + 1e-7;

    private final Box box;
    private final double limit;
    private final int size;
    private final double[] wavenumbers;
    private final int[][] indices;

    private Modes(Box box, double limit, int size, double[] wavenumbers, int[][] indices) {
        this.box = box;
        this.limit = limit;
        this.size = size;
        this.wavenumbers = wavenumbers;
        this.indices = indices;
    }

    static Modes of(Box box, double limit) {
        double bounded = Math.min(Math.max(limit, box.lowestWavenumber()), box.highestWavenumber());
        Modes widest = WIDEST.find(box);
        if (widest == null || widest.limit < bounded) {
            widest = enumerate(box, bounded);
            WIDEST.put(box, widest);
        }
        return widest.upTo(bounded);
    }

    private static Modes enumerate(Box box, double limit) {
        int[] extents = box.axes().stream()
                .mapToInt(a -> a.modesUpTo(limit * TOLERANCE))
                .toArray();
        int total = Arrays.stream(extents).reduce(1, Math::multiplyExact);
        // One sort of primitives: the wavenumber's leading bits, then the position as a tie-break.
        long positionMask = 2L * Integer.highestOneBit(box.modeCount()) - 1;
        long[] keys = new long[total];
        int[] index = new int[extents.length];
        int size = 0;
        for (int position = 0; position < total; position++) {
            double wavenumber = locate(box, extents, position, index);
            if (wavenumber <= limit * TOLERANCE) {
                keys[size++] = (Double.doubleToLongBits(wavenumber) & ~positionMask) | position;
            }
        }
        Arrays.sort(keys, 0, size);
        double[] wavenumbers = new double[size];
        int[][] indices = new int[extents.length][size];
        for (int mode = 0; mode < size; mode++) {
            wavenumbers[mode] = locate(box, extents, (int) (keys[mode] & positionMask), index);
            for (int axis = 0; axis < extents.length; axis++) {
                indices[axis][mode] = index[axis];
            }
        }
        return new Modes(box, limit, size, wavenumbers, indices);
    }

    private static double locate(Box box, int[] extents, int position, int[] index) {
        double squares = 0;
        int rest = position;
        for (int axis = extents.length - 1; axis >= 0; axis--) {
            index[axis] = rest % extents[axis];
            rest /= extents[axis];
            double wavenumber = box.axis(axis).wavenumber(index[axis]);
            squares += wavenumber * wavenumber;
        }
        return Math.sqrt(squares);
    }

    /** Those of these modes whose wavenumber is at most {@code bound}, and always the lowest. */
    public Modes upTo(double bound) {
        int kept = 1;
        while (kept < size && wavenumbers[kept] <= bound * TOLERANCE) {
            kept++;
        }
        return new Modes(box, Math.min(limit, bound), kept, wavenumbers, indices);
    }

    public Box box() {
        return box;
    }

    public double limit() {
        return limit;
    }

    public int size() {
        return size;
    }

    /** In rad/m. */
    public double wavenumber(int mode) {
        return wavenumbers[mode];
    }

    /** Which of an axis's own modes is a factor of this one. */
    public int index(int axis, int mode) {
        return indices[axis][mode];
    }

    /** How many of each axis's modes are used. */
    public int[] extents() {
        int[] extents = new int[indices.length];
        for (int axis = 0; axis < extents.length; axis++) {
            for (int mode = 0; mode < size; mode++) {
                extents[axis] = Math.max(extents[axis], indices[axis][mode] + 1);
            }
        }
        return extents;
    }

    /** Each mode's place in a row-major array of the shape {@link #extents}. */
    public int[] positions() {
        int[] extents = extents();
        int[] positions = new int[size];
        for (int axis = 0; axis < extents.length; axis++) {
            for (int mode = 0; mode < size; mode++) {
                positions[mode] = positions[mode] * extents[axis] + indices[axis][mode];
            }
        }
        return positions;
    }

    /**
     * The variance that a mode takes from stripes: unit white noise along one axis that is constant along the others.
     */
    public double stripeShare(int along, int mode) {
        double share = 1;
        for (int axis = 0; axis < indices.length && share > 0; axis++) {
            if (axis != along) {
                double sum = box.axis(axis).mean(indices[axis][mode])
                        * box.axis(axis).intervals();
                share *= sum * sum;
            }
        }
        return share;
    }
}
