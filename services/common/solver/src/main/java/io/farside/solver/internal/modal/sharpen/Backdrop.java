package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Cholesky;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;

/**
 * The smooth part of a line, behind its features: normal, with a variance P for each mode. It is integrated out, which
 * leaves the features the precision A − AWA, with W = (A + P⁻¹)⁻¹.
 */
final class Backdrop {
    private final double[][] data;
    private final double[] roots;
    private final Cholesky factor;

    /** The data's pull on the field, when that is zero. */
    private final double[] pull;

    private final double logEvidence;

    /**
     * @param data the matrix A
     * @param uniform the coefficients that the uniform estimate has, as the features must give them
     */
    Backdrop(Likelihood likelihood, double[][] data, double[] variances, double[] uniform) {
        this.data = data;
        roots = Arrays.stream(variances).map(Math::sqrt).toArray();
        double[][] whitened = new double[roots.length][];
        for (int mode = 0; mode < roots.length; mode++) {
            whitened[mode] = Dense.scaled(Dense.product(data[mode], roots), roots[mode]);
            whitened[mode][mode] += 1;
        }
        factor = new Cholesky(whitened);
        double[] held = Dense.product(likelihood.prior(), likelihood.means());
        pull = Dense.plus(times(uniform), 1, held);
        logEvidence = (Dense.dot(pull, mean(pull))
                        - Dense.dot(uniform, pull)
                        - Dense.dot(uniform, held)
                        - factor.logDeterminant())
                / 2;
    }

    /** With no features, and up to a term that all backdrops share. */
    double logEvidence() {
        return logEvidence;
    }

    /** Its coefficients behind features that have these. */
    double[] behind(double[] features) {
        return mean(Dense.plus(pull, -1, times(features)));
    }

    /** The pull that it leaves to the features. */
    double[] leftPull() {
        return left(pull);
    }

    /** Multiplies by the precision that it leaves to them. */
    double[] leftPrecision(double[] coefficients) {
        return left(times(coefficients));
    }

    private double[] left(double[] force) {
        return Dense.plus(force, -1, times(mean(force)));
    }

    private double[] mean(double[] force) {
        return Dense.product(roots, factor.solve(Dense.product(roots, force)));
    }

    private double[] times(double[] coefficients) {
        double[] product = new double[roots.length];
        Dense.accumulate(product, 0, product.length, coefficients, data, roots.length);
        return product;
    }
}
