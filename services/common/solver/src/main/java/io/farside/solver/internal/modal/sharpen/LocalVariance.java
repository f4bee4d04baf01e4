package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;

/**
 * The prior for hot spots. The field's detail keeps the fitted spectrum, but its variance is v(x) times as large at each
 * place. Each round sets v to the detail's local mean square over the local degrees of freedom (MacKay's update). Where v
 * is small nothing rings, and where it is large the data is followed further.
 */
final class LocalVariance implements Penalty {
    /** A spot is continued up to this many times the data's limit; further gains nothing. */
    static final double REACH = 2.5;

    /** The widths over which v is averaged, in resolutions. A little of the wider mean keeps it from collapsing. */
    private static final double NEAR = 0.4;

    private static final double WIDE = 1.6;
    private static final double SHARE_OF_WIDE = 0.03;

    /** A wider range of v gains little, and takes many more steps. */
    private static final double LEAST = 5e-3;

    private static final double MOST = 1e3;
    private static final int TABLE_STEPS = 24;

    /** Of the freedom that a place lacks for want of samples, the share that the wider mean stands in for. */
    private static final double LENT_UNSEEN = 0.3;

    /** The squared error grows as this power of v, since the data holds a larger variance in check. */
    private static final double ERROR_GROWTH = 0.9;

    private final Lattice lattice;
    private final Stencils stencils;
    private final double resolution;
    private final double[] filter;

    /** The degrees of freedom of a cell, for v from the least to the most in even steps of its logarithm. */
    private final double[] freedoms = new double[TABLE_STEPS + 1];

    private final double[] presence;
    private final double[] variances;
    private final double[] weights;
    private final double evenError;

    LocalVariance(Likelihood data, Lattice lattice) {
        this.lattice = lattice;
        stencils = lattice.stencils();
        resolution = Math.PI / data.limit();
        double[] shape = detailFilter(data, lattice.modes());
        double[] squares = Dense.product(shape, shape);
        double weight = data.matchingWeight(squares);
        filter = Dense.scaled(shape, Math.sqrt(weight));
        double cells = data.scene().spectrum().cells();
        Arrays.setAll(
                freedoms,
                i -> data.freedom(squares, weight / LEAST * Math.pow(LEAST / MOST, (double) i / TABLE_STEPS)) / cells);
        evenError = Arrays.stream(Dense.plus(Dense.scaled(squares, weight), 1, data.precisions()))
                        .map(precision -> 1 / precision)
                        .sum()
                / cells;
        presence = data.presence(lattice);
        variances = new double[lattice.size()];
        Arrays.fill(variances, 1);
        weights = variances.clone();
    }

    /** Whitens the fine modes under the uniform prior, and fades the coarse ones out smoothly, so that it acts locally. */
    private static double[] detailFilter(Likelihood data, Modes modes) {
        double limit = data.limit();
        double[] filter = data.prior(modes);
        Arrays.setAll(
                filter,
                mode -> Math.sqrt(filter[mode]) * -Math.expm1(-2 * Math.pow(modes.wavenumber(mode) / limit, 2)));
        return filter;
    }

    /** The excess kurtosis of the uniform estimate's detail, which is 0 for a field that is equally rough everywhere. */
    static double unevenness(Likelihood data, Lattice lattice) {
        double[] detail = lattice.evaluate(Dense.product(detailFilter(data, data.modes()), data.means()));
        double[] squares = Dense.product(detail, detail);
        double square = lattice.mean(squares);
        return square > 0 ? lattice.mean(Dense.product(squares, squares)) / (square * square) - 3 : 0;
    }

    @Override
    public Lattice lattice() {
        return lattice;
    }

    @Override
    public double[] reweigh(double[] coefficients) {
        double[] detail = lattice.evaluate(Dense.product(filter, coefficients));
        double[] energy = stencils.blurred(Dense.product(detail, detail), NEAR * resolution);
        double[] freedom = stencils.blurred(
                Dense.product(
                        presence, Arrays.stream(variances).map(this::freedomAt).toArray()),
                NEAR * resolution);
        double[] wideEnergy = stencils.blurred(energy, WIDE * resolution);
        double[] wideFreedom = stencils.blurred(freedom, WIDE * resolution);
        double even = freedomAt(1);
        for (int i = 0; i < variances.length; i++) {
            // Where there are no samples, v is that of the surroundings, or else stays 1.
            double unseen = (1 - presence[i]) * even;
            double around = wideFreedom[i] + SHARE_OF_WIDE * unseen;
            double wide = around > 0 ? (wideEnergy[i] + SHARE_OF_WIDE * unseen) / around : 1;
            double lent = SHARE_OF_WIDE * even + LENT_UNSEEN * unseen;
            variances[i] = Math.max(LEAST, Math.min(MOST, (energy[i] + lent * wide) / (freedom[i] + lent)));
            weights[i] = 1 / variances[i];
        }
        return times(coefficients);
    }

    private double freedomAt(double variance) {
        double position = TABLE_STEPS / Math.log(MOST / LEAST) * Elementary.log(variance / LEAST);
        int below = Math.min((int) position, TABLE_STEPS - 1);
        return freedoms[below] + (position - below) * (freedoms[below + 1] - freedoms[below]);
    }

    @Override
    public double[] times(double[] change) {
        double[] detail = lattice.evaluate(Dense.product(filter, change));
        Dense.multiply(detail, detail.length, weights);
        return Dense.product(filter, lattice.project(detail));
    }

    @Override
    public double[] diagonal() {
        return Dense.scaled(Dense.product(filter, filter), lattice.mean(weights));
    }

    /** The squared error at each place, were v the same all round it. */
    double[] errors() {
        return Arrays.stream(variances)
                .map(variance -> evenError * Math.pow(variance, ERROR_GROWTH))
                .toArray();
    }
}
