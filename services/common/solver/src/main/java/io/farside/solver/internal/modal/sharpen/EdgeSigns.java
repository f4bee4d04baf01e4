package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;

/**
 * Tells a field with edges from one with smooth spots. Both priors mostly fit the data about equally well, so their misfits
 * cannot decide. Four signs do, joined by a logistic rule that was fitted to 380 simulated images of fifteen kinds.
 */
final class EdgeSigns {
    private static final double BASE = -15.3;
    private static final double BY_FINENESS = -2.9;
    private static final double BY_VARIATION = -25.4;
    private static final double BY_ISOLATION = 16;
    private static final double BY_DEPARTURE = -1.2;

    /** Beyond these, hardly any of those images had edges, so total variation is not tried. */
    private static final double LEAST_FINENESS = -2.5;

    private static final double MOST_FINENESS = 1.5;

    /** A jump's own width and that of its surroundings, in resolutions. */
    private static final double OWN = 0.25;

    private static final double AROUND = 1;

    private final Likelihood data;
    private final double[] local;
    private final double fineness;

    /** From the coefficients under the local variance. */
    EdgeSigns(Likelihood data, Lattice lattice, double[] local) {
        this.data = data;
        this.local = local;
        // Edges give each octave the same squared slope. Small spots give the finest more, and smooth fields less.
        fineness = Math.log(
                squaredSlope(lattice, data.limit() / 2, data.limit()) / squaredSlope(lattice, 0, data.limit() / 2));
    }

    private double squaredSlope(Lattice lattice, double from, double to) {
        double[] band = new double[local.length];
        Arrays.setAll(band, mode -> {
            double k = lattice.modes().wavenumber(mode);
            return k > from && k <= to ? k * local[mode] : 0;
        });
        double[] slope = lattice.evaluate(band);
        return lattice.mean(Dense.product(slope, slope));
    }

    private double squaredDeparture(Lattice lattice, double[] coefficients) {
        double[] moved = lattice.evaluate(Dense.plus(coefficients, -1, data.means()));
        return lattice.mean(Dense.product(moved, moved));
    }

    boolean arePossible() {
        return fineness > LEAST_FINENESS && fineness < MOST_FINENESS;
    }

    /** The weight, from 0 to 1, that the coefficients under total variation deserve. */
    double weight(Lattice lattice, double[] edged, double[] plane) {
        Stencils stencils = lattice.stencils();
        double resolution = Math.PI / data.limit();
        double[] background = lattice.background(plane);
        double[] sharp = Dense.plus(lattice.evaluate(edged), 1, background);
        double[] smooth = Dense.plus(lattice.evaluate(local), 1, background);
        double[] steepness = stencils.steepness(sharp);
        // A smooth field rings at a true edge, and so varies more in all.
        double variation = Math.log(lattice.mean(steepness) / lattice.mean(stencils.steepness(smooth)));
        // A true edge stands alone, while a smooth slope becomes a flight of stairs. It counts where the two disagree.
        double[] apart = Dense.plus(sharp, -1, smooth);
        double[] disputed =
                Dense.product(steepness, stencils.blurred(Dense.product(apart, apart), AROUND * resolution));
        double isolation = Math.log(lattice.mean(Dense.product(disputed, stencils.blurred(steepness, OWN * resolution)))
                / lattice.mean(Dense.product(disputed, stencils.blurred(steepness, AROUND * resolution))));
        // Total variation strays far from the uniform estimate where it has made its edges up.
        double departure = Math.log(squaredDeparture(lattice, edged) / squaredDeparture(lattice, local));
        double odds = Math.exp(BASE
                + BY_FINENESS * fineness
                + BY_VARIATION * variation
                + BY_ISOLATION * isolation
                + BY_DEPARTURE * departure);
        return Double.isNaN(odds) ? 0 : 1 - 1 / (1 + odds);
    }
}
