package io.farside.solver.internal.modal.estimate;

import io.farside.solver.internal.modal.frame.Plane;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One source of error in a field. The terms of an {@link Estimate} are independent, and are taken in its order. */
public sealed interface ErrorTerm
        permits ErrorTerm.ModalVariance,
                ErrorTerm.LostDetail,
                ErrorTerm.UnseenArea,
                UnevenDetail,
                ErrorTerm.Departure,
                ErrorTerm.Shift,
                HiddenSpot,
                CameraDoubt {
    /** Adds its share to each place's variance, which holds that of the terms before it. */
    void addVariance(double[] variance, Places places);

    /** Its share of the variance of a weighted sum of the values. {@code projected} is the weights on the modes. */
    double varianceOfSum(double[] weights, double[] projected, Places places);

    /** A scene's target, and the estimate's modes on it. */
    record Places(Scene scene, Basis basis) {
        double[] variance(List<ErrorTerm> terms) {
            double[] variance = new double[scene.target().size()];
            terms.forEach(term -> term.addVariance(variance, this));
            return variance;
        }
    }

    /** The terms of an estimate whose modes' errors are independent. */
    static List<ErrorTerm> ofModes(
            double[] variances, double tailVariance, @Nullable Inflation inflation, Optional<double[]> departure) {
        List<ErrorTerm> terms =
                new ArrayList<>(List.of(new ModalVariance(variances), new LostDetail(tailVariance, variances)));
        if (inflation != null) {
            terms.add(new UnseenArea(inflation, List.copyOf(terms)));
        }
        departure.map(Departure::new).ifPresent(terms::add);
        return terms;
    }

    /** What the data leaves open of each mode. These errors are independent, so their ringing cancels in a sum. */
    record ModalVariance(double[] variances) implements ErrorTerm {
        /** Less than this share of the mean is rounding: every mode vanishes there, on a fixed edge. */
        private static final double NEGLIGIBLE = 1e-13;

        @Override
        public void addVariance(double[] variance, Places places) {
            double[] own = places.basis().variance(variances);
            double negligible = NEGLIGIBLE
                    * Arrays.stream(variances).sum()
                    / places.scene().spectrum().cells();
            Arrays.setAll(variance, i -> variance[i] + (own[i] < negligible ? 0 : own[i]));
        }

        @Override
        public double varianceOfSum(double[] weights, double[] projected, Places places) {
            return Dense.dot(variances, Dense.product(projected, projected));
        }
    }

    /**
     * The modes that were cut off. A place that the earlier terms leave exact lies on a fixed edge, and stays so.
     *
     * @param total their summed variance
     * @param kept the variances of the modes before them, of which the last bounds theirs
     */
    record LostDetail(double total, double[] kept) implements ErrorTerm {
        @Override
        public void addVariance(double[] variance, Places places) {
            double each = total / places.scene().spectrum().cells();
            Arrays.setAll(variance, i -> variance[i] == 0 ? 0 : variance[i] + each);
        }

        @Override
        public double varianceOfSum(double[] weights, double[] projected, Places places) {
            double beyond = Dense.dot(weights, weights)
                    - Arrays.stream(projected, 0, kept.length)
                            .map(sum -> sum * sum)
                            .sum();
            return Math.min(total / places.scene().spectrum().cells(), Math.max(beyond, 0) * kept[kept.length - 1]);
        }
    }

    /** Open edges and holes widen the {@code earlier} terms. In a sum none of that is taken to cancel, to be safe. */
    record UnseenArea(Inflation inflation, List<ErrorTerm> earlier) implements ErrorTerm {
        /** A smaller inflation is within the scatter of the draws that measured it. */
        private static final double LEAST_INFLATION = 1.25;

        @Override
        public void addVariance(double[] variance, Places places) {
            Dense.multiply(
                    variance, variance.length, inflation.at(places.scene().target()));
        }

        @Override
        public double varianceOfSum(double[] weights, double[] projected, Places places) {
            double[] ratios = inflation.at(places.scene().target());
            double[] excess = places.variance(earlier);
            Arrays.setAll(excess, i -> ratios[i] > LEAST_INFLATION ? Math.sqrt(excess[i] * (ratios[i] - 1)) : 0);
            return Math.pow(Dense.dot(weights, excess), 2);
        }
    }

    /** How far a result lies from the posterior mean, as coefficients. */
    record Departure(double[] coefficients) implements ErrorTerm {
        @Override
        public void addVariance(double[] variance, Places places) {
            double[] offset = places.basis().evaluate(coefficients);
            Dense.addProduct(variance, variance.length, offset, offset);
        }

        @Override
        public double varianceOfSum(double[] weights, double[] projected, Places places) {
            return Math.pow(Dense.dot(coefficients, projected), 2);
        }
    }

    /**
     * How the whole result moves with a doubtful constant. It is one field, so no mean over places or frames shrinks it.
     *
     * @param sides how the values on the box's sides move, as {@link Box#withSides} lists them; empty if none does
     */
    record Shift(double[] coefficients, double[] plane, double[] sides) implements ErrorTerm {
        @Override
        public void addVariance(double[] variance, Places places) {
            double[] offset = withRest(places.basis().evaluate(coefficients), places.scene());
            Dense.addProduct(variance, variance.length, offset, offset);
        }

        @Override
        public double varianceOfSum(double[] weights, double[] projected, Places places) {
            double[] rest = withRest(new double[weights.length], places.scene());
            return Math.pow(Dense.dot(coefficients, projected) + Dense.dot(weights, rest), 2);
        }

        private double[] withRest(double[] values, Scene scene) {
            Plane.add(values, 1, plane, scene.box(), scene.target());
            if (sides.length > 0) {
                Dense.addScaled(values, 1, SteadyState.at(scene.box().withSides(sides), scene.target()));
            }
            return values;
        }
    }
}
