package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;

/** A body's modes, and how samples map to them. Wavenumbers are in rad/m. */
public interface Spectrum {
    /** The box that holds the body, and states its edges. */
    Box box();

    /** The volume in cells: the sum of squares of a field whose root mean square is 1. */
    double cells();

    /** How many modes are known. */
    int modeCount();

    double lowestWavenumber();

    double highestWavenumber();

    /** The modes whose wavenumber is at most {@code limit}, and always the lowest. */
    Modes modes(double maxWavenumber);

    Shells shells();

    Basis basis(Modes modes, Layout layout);

    /** The places on which the modes are orthonormal. */
    Layout samples();

    /** Values at those places times their quadrature weights, whose projection on the modes gives the coefficients. */
    double[] weighted(double[] values);

    /** Whether every mode is a product of sines and cosines with whole quarter waves between the walls. */
    boolean isTrigonometric();

    /** Whether the body is only some of its box's cells, so that {@link #samples} are the only places in it. */
    default boolean isMasked() {
        return false;
    }

    /** Whether all the body's modes are known. */
    default boolean isComplete() {
        return true;
    }

    /** The values at the places in the body, from those at all the places given. May return its argument. */
    default double[] gather(double[] given) {
        return given;
    }

    /** The reverse, with NaN outside. */
    default double[] scatter(double[] values) {
        return values;
    }

    default int dimensions() {
        return box().axes().size();
    }

    /** The wavenumber of half a wave along the longest axis. */
    default double fundamental() {
        double longest = 0;
        for (BoxAxis axis : box().axes()) {
            longest = Math.max(longest, axis.length());
        }
        return Math.PI / longest;
    }

    default double finestSpacing() {
        return box().axes().stream().mapToDouble(BoxAxis::spacing).min().orElseThrow();
    }

    /** A wavenumber below which lie at least {@code count} modes, or all of them. */
    default double wavenumberHolding(int count) {
        double maxWavenumber = Math.max(fundamental(), lowestWavenumber());
        while (maxWavenumber < highestWavenumber() && modes(maxWavenumber).size() < count) {
            maxWavenumber *= 1.2;
        }
        return Math.min(maxWavenumber, highestWavenumber());
    }
}
