package io.farside.solver.internal.modal.fit;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The spectra of a frame that is far quieter in one part than in another. A weighted fit would go by that part alone, and
 * if it is a plain, flatten the peaks in the rest. So it is also fitted with the weights levelled between the parts,
 * and at each wavenumber the stronger signal counts.
 */
final class LevelledFit {
    // The values of these are empirical.
    private static final double FOLLOWS = 0.5; // A correlation of the variances with the samples, as in photon counts
    private static final double TAME = 0.98; // The quantile at which both are cut, so that no wild reading decides it
    private static final double PEAKED = 2.5; // The most by which the signal is then raised
    private static final int MOST_PARTS = 16;
    private static final int FEWEST_IN_PART = 6; // Samples
    private static final double QUIETER = 3; // A part's mean weight over that of a noisy part,
    private static final double NOISY_PART = 0.25; // which is this quantile of them
    private static final double NOISIEST =
            0.01; // The variance that levelling may reach, over the field's squared relief

    private LevelledFit() {}

    /** Empty where the weights need no levelling. */
    static Optional<List<PowerSpectra>> of(ProjectedFrame frame) {
        ProjectedInput primary = frame.inputs().get(0);
        if (primary.quality().weights().isEven()) {
            return Optional.empty();
        }
        int[] present = IntStream.range(0, frame.scene().samples().size())
                .filter(i -> !primary.absent().get(i))
                .toArray();
        double[] own = primary.quality().weights().values();
        double[] levelled = levelled(primary, frame.scene().samples(), present);
        if (Arrays.equals(own, levelled)) {
            return Optional.empty();
        }
        double mean =
                Arrays.stream(present).mapToDouble(i -> levelled[i]).average().orElseThrow();
        Dense.scale(levelled, 1 / mean);
        double noisier = Arrays.stream(present)
                .mapToDouble(i -> levelled[i] / own[i])
                .average()
                .orElseThrow();
        Weights weights = Arrays.stream(levelled).allMatch(weight -> weight == 1) ? Weights.EVEN : Weights.of(levelled);
        List<ProjectedInput> inputs = frame.inputs().stream()
                .map(input -> input.quality().weights().isEven()
                        ? input
                        : input.with(weights, frame.scene()).with(times(input.prior(), noisier)))
                .toList();
        List<PowerSpectra> broad =
                new Completion(new ProjectedFrame(frame.scene(), frame.maxWavenumber(), inputs, List.of())).spectra();
        // Noise that follows the signal is above its mean at the peaks, and so is the signal.
        double peaked = weights.isEven() ? Math.min(noisier * noisier, PEAKED) : 1;
        List<PowerSpectra> fine = weights.isEven() ? broad : new Completion(frame).spectra();
        return Optional.of(IntStream.range(0, inputs.size())
                .mapToObj(input -> frame.inputs().get(input).quality().weights().isEven()
                        ? broad.get(input)
                        : broad.get(input)
                                .scaled(peaked)
                                .withNoiseTimes(1 / noisier / peaked)
                                .withSignalAtLeast(fine.get(input)))
                .toList());
    }

    private static NoisePrior times(NoisePrior prior, double factor) {
        return new NoisePrior(factor * prior.floor(), factor * prior.stated(), prior.gridded(), prior.shaped());
    }

    private static double[] levelled(ProjectedInput input, Layout layout, int[] present) {
        double[] own = input.quality().weights().values();
        double[] levelled = own.clone();
        double[] variances =
                centred(Arrays.stream(present).mapToDouble(i -> 1 / own[i]).toArray());
        double[] values = centred(Arrays.stream(present)
                .mapToDouble(i -> input.content().values()[i])
                .toArray());
        if (Dense.dot(variances, values)
                > FOLLOWS * Math.sqrt(Dense.dot(variances, variances) * Dense.dot(values, values))) {
            Arrays.fill(levelled, 1);
            return levelled;
        }
        int[] parts = parts(layout, present.length);
        double[] means = new double[Arrays.stream(parts).max().orElseThrow() + 1];
        int[] counts = new int[means.length];
        for (int sample : present) {
            means[parts[sample]] += own[sample];
            counts[parts[sample]]++;
        }
        Arrays.setAll(means, part -> means[part] / counts[part]);
        double[] read = input.content().values().clone();
        input.absent().stream().forEach(sample -> read[sample] = Double.NaN);
        double least = input.quality().weights().drowned(read, input.prior().stated()) / NOISIEST;
        double typical = Math.max(Dense.quantile(means, NOISY_PART), least);
        for (int sample : present) {
            double excess = means[parts[sample]] / typical;
            if (excess > QUIETER && own[sample] > typical) {
                levelled[sample] = Math.max(own[sample] / excess, typical);
            }
        }
        return levelled;
    }

    private static double[] centred(double[] values) {
        double most = Dense.quantile(values, TAME);
        double[] tame =
                Arrays.stream(values).map(value -> Math.min(value, most)).toArray();
        double mean = Dense.sum(tame) / tame.length;
        return Arrays.stream(tame).map(value -> value - mean).toArray();
    }

    /** The tile that each sample lies in. */
    private static int[] parts(Layout layout, int samples) {
        int count =
                (int) Math.max(1, Math.pow(Math.min(samples / FEWEST_IN_PART, MOST_PARTS), 1.0 / layout.dimensions()));
        int[] parts = new int[layout.size()];
        for (int axis = 0; axis < layout.dimensions(); axis++) {
            double[] places = Positions.along(layout, axis);
            DoubleSummaryStatistics range = Arrays.stream(places).summaryStatistics();
            double width = (range.getMax() - range.getMin()) / count;
            Arrays.setAll(
                    parts, i -> parts[i] * count + Math.min((int) ((places[i] - range.getMin()) / width), count - 1));
        }
        return parts;
    }
}
