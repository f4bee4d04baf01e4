package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import java.util.Arrays;

/**
 * The prior for edges. A slope costs its square while it is within the noise, and less than its size beyond that, so one
 * jump is cheaper than a ramp or than ringing. Its weight follows from the noise, and the result hardly depends on it.
 */
final class TotalVariation implements Penalty {
    /** An edge is sharpened up to this many times the data's limit. Its place is not known more finely. */
    static final double REACH = 4.5;

    /** Where the field is flat, the penalty is this many times the even one that matches the uniform prior. */
    private static final double ON_THE_FLAT = 14;

    /** The slope from which it yields, over the noise of a slope. */
    private static final double KNEE = 1.5;

    /** The weight falls as this power of the slope. 1 is plain total variation, which has no liking for one jump over two. */
    private static final double YIELD = 1.4;

    private final Lattice lattice;
    private final Stencils stencils;
    private final double[] plane;
    private final double[] gains;
    private final double flatWeight;
    private final double squaredKnee;
    private final double[] weights;

    TotalVariation(Likelihood data, Lattice lattice) {
        this.lattice = lattice;
        stencils = lattice.stencils();
        plane = new double[data.scene().spectrum().dimensions() + 1];
        gains = lattice.slopeGains();
        double even = data.matchingWeight(gains);
        double[] precisions = data.precisions();
        double noise = 0;
        for (int mode = 0; mode < precisions.length; mode++) {
            noise += gains[mode] > 0
                    ? gains[mode] * precisions[mode] / Math.pow(precisions[mode] + even * gains[mode], 2)
                    : 0;
        }
        flatWeight = ON_THE_FLAT * even;
        squaredKnee = KNEE * KNEE * noise / data.scene().spectrum().cells();
        weights = new double[lattice.size()];
        Arrays.fill(weights, flatWeight);
    }

    /** What makes the flat parts of the coefficients' field level. A tilt of the whole field costs nothing. */
    double[] plane() {
        return plane;
    }

    @Override
    public Lattice lattice() {
        return lattice;
    }

    @Override
    public double[] reweigh(double[] coefficients) {
        double[] tilted = lattice.evaluate(coefficients);
        Dense.addScaled(plane, -1, lattice.tilt(Dense.plus(tilted, 1, lattice.background(plane)), weights));
        double[] field = Dense.plus(tilted, 1, lattice.background(plane));
        double[] squares = stencils.squaredSlope(field);
        Arrays.setAll(
                weights, i -> flatWeight * Elementary.exp(-YIELD / 2 * Elementary.log(1 + squares[i] / squaredKnee)));
        return pull(field);
    }

    @Override
    public double[] times(double[] change) {
        return pull(lattice.evaluate(change));
    }

    private double[] pull(double[] field) {
        return lattice.project(stencils.divergence(stencils.slopes(field), weights));
    }

    @Override
    public double[] diagonal() {
        return Dense.scaled(gains, lattice.mean(weights));
    }
}
