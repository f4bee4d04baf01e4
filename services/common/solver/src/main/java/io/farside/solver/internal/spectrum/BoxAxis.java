package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.stream.IntStream;

/**
 * One direction of a box, with the eigenfunctions of -d²/dx² under its two edges. Mode m is a sine or cosine with a
 * whole number of quarter waves between the walls, scaled so that the modes are orthonormal on the samples (under the
 * trapezoid rule for nodes). Modes come in order of wavenumber. A convective edge shifts their phase, so that
 * they have no whole quarter waves and are only nearly orthonormal: see {@link MatrixMap#orthonormal}.
 *
 * @param origin the position of the first sample
 * @param nodes whether the walls lie on the outer samples, not half a spacing beyond them
 */
public record BoxAxis(int count, double spacing, double origin, Edge low, Edge high, boolean nodes) {
    private static final int MOST_NEWTON_STEPS = 200; // A safeguard
    private static final double SETTLED = 1e-9; // Newton's next step would be about its square
    private static final double SAME_SPACING = 1e-12; // Relative; allows for rounding only
    private static final double SAME_WALL = 1e-9; // In spacings; the same
    private static final double SAME_SAMPLE = 1e-4; // In spacings; empirical

    public boolean isPeriodic() {
        return low.kind() == Edge.Kind.PERIODIC;
    }

    public boolean isConvective() {
        return low.isConvective() || high.isConvective();
    }

    /** Then its modes are even and odd in turn. */
    public boolean hasLikeWalls() {
        return !isPeriodic() && low.isFixed() == high.isFixed();
    }

    /** A sample's weight in the trapezoid rule. */
    double weight(int sample) {
        return nodes && (sample == 0 || sample == count - 1) ? 0.5 : 1;
    }

    public int intervals() {
        return nodes ? count - 1 : count;
    }

    public double length() {
        return intervals() * spacing;
    }

    /** The distance from the low wall to the first sample, in spacings. A periodic axis has no wall to keep off. */
    double inset() {
        return nodes || isPeriodic() ? 0 : 0.5;
    }

    public double wall() {
        return origin - inset() * spacing;
    }

    public Layout.Axis samples() {
        return new Layout.Axis(count, spacing, origin);
    }

    private int fixedSides() {
        return (low.isFixed() ? 1 : 0) + (high.isFixed() ? 1 : 0);
    }

    public int modeCount() {
        return nodes && !isPeriodic() ? count - fixedSides() : intervals();
    }

    public int quarterWaves(int mode) {
        return isPeriodic() ? 4 * ((mode + 1) / 2) : 2 * mode + fixedSides();
    }

    public boolean isSine(int mode) {
        return isPeriodic() ? mode > 0 && mode % 2 == 0 : low.isFixed();
    }

    public double wavenumber(int mode) {
        return isConvective() ? shiftedWavenumber(mode) : quarterWaves(mode) * Math.PI / (2 * length());
    }

    /** Solves k·length = mπ + both phases. The difference is concave, so Newton's steps rise to it from below. */
    private double shiftedWavenumber(int mode) {
        double k = mode * Math.PI / length();
        for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
            double slope = length() + low.phaseFall(k) + high.phaseFall(k);
            double change = (mode * Math.PI + low.phase(k) + high.phase(k) - k * length()) / slope;
            k += change;
            if (change < SETTLED * k) {
                break;
            }
        }
        return k;
    }

    public double amplitude(int mode) {
        if (isConvective()) {
            double k = wavenumber(mode);
            return Math.sqrt(2 * spacing / (length() + low.phaseFall(k) + high.phaseFall(k)));
        }
        int quarters = quarterWaves(mode);
        return Math.sqrt((quarters == 0 || quarters == 2 * intervals() ? 1.0 : 2.0) / intervals());
    }

    public double value(int mode, double position) {
        return values(mode, new double[] {position})[0];
    }

    /** A row for each of the first modes. */
    public double[][] table(int modes, double[] positions) {
        return IntStream.range(0, modes)
                .mapToObj(mode -> values(mode, positions))
                .toArray(double[][]::new);
    }

    double[] values(int mode, double[] positions) {
        double k = wavenumber(mode);
        double amplitude = amplitude(mode);
        double shift = low.isConvective() ? low.phase(k) : 0;
        double[] values = new double[positions.length];
        for (int i = 0; i < values.length; i++) {
            double phase = k * (positions[i] - wall()) - shift;
            values[i] = amplitude * (isSine(mode) ? Math.sin(phase) : Math.cos(phase));
        }
        return values;
    }

    /** The mean of a mode between the walls. */
    public double mean(int mode) {
        if (isConvective()) {
            double k = wavenumber(mode);
            return amplitude(mode) * (Math.sin(k * length() - low.phase(k)) + Math.sin(low.phase(k))) / (k * length());
        }
        int quarters = quarterWaves(mode);
        if (quarters == 0) {
            return amplitude(mode);
        }
        int[] integral = isSine(mode) ? new int[] {0, 1, 2, 1} : new int[] {0, 1, 0, -1};
        return amplitude(mode) * integral[quarters % 4] / (quarters * Math.PI / 2);
    }

    /** How many modes have a wavenumber of at most {@code limit}. */
    public int modesUpTo(double maxWavenumber) {
        int modes = 0;
        while (modes < modeCount() && wavenumber(modes) <= maxWavenumber) {
            modes++;
        }
        return modes;
    }

    /** The first of {@code least}, {@code least + step}, ... that is short, or a length that FFTs are quick at. */
    public static int smoothCount(int least, int step) {
        for (int count = least; ; count += step) {
            if (count <= AxisPlan.SHORT_AXIS || hasSmallFactors(count)) {
                return count;
            }
        }
    }

    static boolean hasSmallFactors(int count) {
        int rest = count;
        for (int factor : new int[] {2, 3, 5, 7, 11}) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        return rest == 1;
    }

    /** Whether the target's samples are cells that fill this axis from wall to wall, as many as it has modes or more. */
    boolean isFilledBy(Layout.Axis target, int modes) {
        double inset = isPeriodic() ? 0 : target.spacing() / 2;
        return quarterWaves(modes - 1) < 2 * target.count()
                && Math.abs(target.count() * target.spacing() / length() - 1) < SAME_SPACING
                && Math.abs(target.origin() - inset - wall()) < SAME_WALL * target.spacing();
    }

    /** The index of the sample where {@code target} starts, or -1 if it is not a run of this axis's own samples. */
    public int offsetOf(Layout.Axis target) {
        double offset = (target.origin() - origin) / spacing;
        long first = Math.round(offset);
        boolean aligned =
                Math.abs(offset - first) < SAME_SAMPLE && Math.abs(target.spacing() / spacing - 1) < SAME_SPACING;
        return aligned && first >= 0 && first + target.count() <= count ? (int) first : -1;
    }
}
