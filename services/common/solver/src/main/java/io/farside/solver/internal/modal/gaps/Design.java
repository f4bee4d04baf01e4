package io.farside.solver.internal.modal.gaps;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The matrix B in "samples = B·unknowns + noise", where unknowns and noise are both unit white noise. Each unknown
 * belongs to one mode, and adds to that mode's coefficient in each input.
 *
 * @param modeOf each unknown's mode, ascending
 * @param loadings for each input, what each unknown adds to its coefficient, in units of the input's noise
 */
public record Design(Modes modes, int[] modeOf, double[][] loadings, List<Coverage> coverages) {
    public int unknowns() {
        return modeOf.length;
    }

    /** Of a regression on it, for a cache to go by. None factors more than about 2,500 unknowns at once. */
    public long roughBytes() {
        long rows = Math.min(Math.min(unknowns(), 2L * observations()), 2500);
        long vectors = 4L * unknowns() + coverage(0).layout().size();
        return Double.BYTES * (Math.min(unknowns(), 10_000) * rows + vectors + 256);
    }

    int inputs() {
        return coverages.size();
    }

    int observations() {
        return coverages.stream().mapToInt(Coverage::count).sum();
    }

    Coverage coverage(int input) {
        return coverages.get(input);
    }

    /** Those along which every input's samples are exactly symmetric. */
    int[] mirroredAxes() {
        return IntStream.range(0, modes.spectrum().dimensions())
                .filter(axis -> coverages.stream().allMatch(coverage -> coverage.isMirrored(axis)))
                .toArray();
    }

    double[] rootWeights(int input) {
        double[] weights = coverage(input).weights();
        Arrays.setAll(weights, i -> Math.sqrt(weights[i]));
        return weights;
    }

    /** The coefficients that these unknowns give, when each adds its weight to its mode. */
    public double[] toModes(double[] weights, double[] unknowns) {
        double[] coefficients = new double[modes.size()];
        for (int i = 0; i < unknowns.length; i++) {
            coefficients[modeOf[i]] += weights[i] * unknowns[i];
        }
        return coefficients;
    }

    /** Adds to Bᵀ·samples what one input gives, from its samples' weighted sums with the modes. */
    public void addFromModes(double[] unknowns, int input, double[] coefficients) {
        for (int i = 0; i < unknowns.length; i++) {
            unknowns[i] += loadings[input][i] * coefficients[modeOf[i]];
        }
    }

    /** Bᵀ times each input's samples. */
    double[] transposed(List<double[]> samples) {
        double[] unknowns = new double[unknowns()];
        Basis basis = Basis.of(modes, coverage(0).layout());
        List<double[]> weighted = weighted(samples);
        for (int input = 0; input < inputs(); input++) {
            addFromModes(unknowns, input, basis.project(weighted.get(input)));
        }
        return unknowns;
    }

    /** The samples with their weights' roots applied, as B's rows have. */
    List<double[]> weighted(List<double[]> samples) {
        return IntStream.range(0, inputs())
                .mapToObj(input -> Dense.product(samples.get(input), rootWeights(input)))
                .toList();
    }

    /** Unit white noise. Random signs have less scatter in their squares than normal numbers do. */
    static double[] signs(int count, Random random) {
        double[] signs = new double[count];
        for (int i = 0; i < count; i++) {
            signs[i] = random.nextBoolean() ? 1 : -1;
        }
        return signs;
    }

    /** Multiplies by I + BᵀB without forming it. What that needs is looked up once, and held. */
    UnaryOperator<double[]> precisionTimes() {
        List<UnaryOperator<double[]>> projectors = coverages.stream()
                .map(coverage -> coverage.projector(modes, modes))
                .toList();
        return unknowns -> {
            double[] result = unknowns.clone();
            for (int input = 0; input < inputs(); input++) {
                addFromModes(result, input, projectors.get(input).apply(toModes(loadings[input], unknowns)));
            }
            return result;
        };
    }

    /** The upper triangle of I + BᵀB among the chosen unknowns, which ascend. */
    double[][] precision(int[] chosen, double maxWavenumber) {
        int[] chosenModes = Arrays.stream(chosen).map(i -> modeOf[i]).toArray();
        double[][] precision = new double[chosen.length][chosen.length];
        for (int i = 0; i < chosen.length; i++) {
            precision[i][i] = 1;
        }
        double[][] overlaps = {};
        for (int input = 0; input < inputs(); input++) {
            if (input == 0 || !coverage(input).equals(coverage(input - 1))) {
                overlaps = coverage(input).overlaps(maxWavenumber).among(modes, chosenModes);
            }
            for (int row = 0; row < chosen.length; row++) {
                double loading = loadings[input][chosen[row]];
                for (int column = row; column < chosen.length; column++) {
                    precision[row][column] += loading * overlaps[row][column] * loadings[input][chosen[column]];
                }
            }
        }
        return precision;
    }
}
