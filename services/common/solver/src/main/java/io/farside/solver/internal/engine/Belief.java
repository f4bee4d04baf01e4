package io.farside.solver.internal.engine;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.options.Constant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * What is believed of a problem's constants: a normal distribution, in spreads from their stated values. Data adds to
 * it in the information form, so evidence from any number of frames joins by sums.
 *
 * @param information the data's alone; with the identity, which is the stated doubts', it is the inverse covariance
 * @param pull that inverse covariance times the mean
 */
public record Belief(double[][] information, double[] pull) {
    /** Where an effect is tried, in deviations: the outer points of the three-point Gauss-Hermite rule. */
    public static final double REACH = Math.sqrt(3);

    /** Of a stated doubt. No rig follows its model so well that data could remove more. */
    private static final double LEAST_DOUBT = 0.03;

    /**
     * Beyond this, old evidence fades. Else errors of a hundredth in the derivatives would add up, over a long stream, to
     * pin down combinations of constants that no data can show.
     */
    private static final double MOST_INFORMATION = 1e4;

    private static final double REFINED = 0.9; // A doubt that has shrunk to this share counts as refined
    private static final double CONFOUNDED = 0.7; // A correlation that explains half of each one's variance

    public static Belief stated(int constants) {
        return new Belief(new double[constants][constants], new double[constants]);
    }

    /** A log likelihood near some values of the constants. */
    public record Evidence(double[][] curvature, double[] slope) {
        /** From independent surprises of variance 1, and how each constant would change them. */
        public static Evidence of(double[][] effects, double[] surprises) {
            return new Evidence(
                    Arrays.stream(effects)
                            .map(effect -> products(effects, effect))
                            .toArray(double[][]::new),
                    products(effects, surprises));
        }

        private static double[] products(double[][] rows, double[] vector) {
            return Arrays.stream(rows)
                    .mapToDouble(row -> Dense.dot(row, vector))
                    .toArray();
        }

        public Evidence times(double weight) {
            return plus(weight - 1, this);
        }

        public Evidence plus(double weight, Evidence other) {
            double[][] sum = new double[slope.length][];
            Arrays.setAll(sum, row -> Dense.plus(curvature[row], weight, other.curvature[row]));
            return new Evidence(sum, Dense.plus(slope, weight, other.slope));
        }
    }

    /** With evidence that was gathered at {@code from}. */
    public Belief with(Evidence evidence, double[] from) {
        Evidence atZero = new Evidence(
                evidence.curvature, Dense.plus(evidence.slope, 1, Evidence.products(evidence.curvature, from)));
        Evidence sum = new Evidence(information, pull).plus(1, atZero);
        double total = IntStream.range(0, pull.length)
                .mapToDouble(i -> sum.curvature[i][i])
                .sum();
        return new Belief(sum.curvature, sum.slope).faded(total > MOST_INFORMATION ? MOST_INFORMATION / total : 1);
    }

    /** With only this share of its evidence. */
    public Belief faded(double share) {
        Evidence kept = new Evidence(information, pull).times(share);
        return new Belief(kept.curvature, kept.slope);
    }

    public double[] mean() {
        return Evidence.products(covariance(variance -> variance), pull);
    }

    /** Independent shifts of one deviation that make up the doubt. Each is as near its own constant's as can be. */
    public double[][] directions() {
        return covariance(variance -> Math.sqrt(floored(variance)));
    }

    /** Whether the data has narrowed the constant that has this among the {@link #directions}. */
    public static boolean isRefined(double[] direction) {
        return Dense.dot(direction, direction) < REFINED * REFINED;
    }

    /** Whether these values are within so many deviations of the mean. */
    public boolean isNear(double[] values, double deviations) {
        double[] apart = Dense.plus(values, -1, mean());
        double[] whitened = Evidence.products(covariance(variance -> 1 / Math.sqrt(floored(variance))), apart);
        return Dense.dot(whitened, whitened) <= deviations * deviations;
    }

    private static double floored(double variance) {
        return Math.max(variance, LEAST_DOUBT * LEAST_DOUBT);
    }

    /** A function of the covariance. A constant that the data says nothing of stays exactly as stated. */
    private double[][] covariance(DoubleUnaryOperator function) {
        double[][] result = new double[pull.length][pull.length];
        IntStream.range(0, pull.length).forEach(i -> result[i][i] = information[i][i] > 0 ? 0 : 1);
        int[] seen = IntStream.range(0, pull.length)
                .filter(i -> information[i][i] > 0)
                .toArray();
        if (seen.length > 0) {
            RealMatrix part = MatrixUtils.createRealMatrix(information).getSubMatrix(seen, seen);
            EigenDecomposition eigen =
                    new EigenDecomposition(part.add(part.transpose()).scalarMultiply(0.5));
            for (int axis = 0; axis < seen.length; axis++) {
                double[] along = new double[pull.length];
                for (int i = 0; i < seen.length; i++) {
                    along[seen[i]] = eigen.getEigenvector(axis).getEntry(i);
                }
                double size = function.applyAsDouble(1 / (1 + Math.max(0, eigen.getRealEigenvalue(axis))));
                Arrays.stream(seen).forEach(i -> Dense.addScaled(result[i], size * along[i], along));
            }
        }
        return result;
    }

    /** The constants that are worth reporting, as now believed. */
    public List<Budget.Known> describe(List<Constant> constants) {
        double[] mean = mean();
        double[][] root = directions();
        double[] left = Arrays.stream(root)
                .mapToDouble(row -> Math.sqrt(Dense.dot(row, row)))
                .toArray();
        return IntStream.range(0, constants.size())
                .filter(i ->
                        constants.get(i).spread() > 0 || constants.get(i).kind().typical(1) > 0)
                .mapToObj(i -> {
                    Constant constant = constants.get(i);
                    List<String> confounded = IntStream.range(0, mean.length)
                            .filter(j ->
                                    j != i && Math.abs(Dense.dot(root[i], root[j])) > CONFOUNDED * left[i] * left[j])
                            .mapToObj(j -> constants.get(j).name())
                            .toList();
                    double sd = constant.isDoubtful() ? left[i] * constant.spreadAt(mean[i]) : 0;
                    return new Budget.Known(constant.name(), constant.at(mean[i]), sd, isRefined(root[i]), confounded);
                })
                .toList();
    }
}
