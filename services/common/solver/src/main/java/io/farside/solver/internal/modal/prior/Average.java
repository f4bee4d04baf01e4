package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.modal.prior.Candidate.Fitted;
import io.farside.solver.internal.modal.prior.Part.Role;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Elementary;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Averages over models and their parameters. The signal spectrum that results is the one whose soft cut-off is the
 * posterior mean of theirs, so an uncertain tail widens the error band.
 */
final class Average {
    private static final int PAIRS_OF_DRAWS = 12; // For the best model, and fewer for the others
    private static final double LEAST_WEIGHT = 0.005; // Of the best model's; less is not worth tabulating
    private static final double SMALLEST = 1e-200; // Keeps logarithms finite
    private static final double REPORTED = 0.5; // A kind of noise is reported if more likely than not
    private static final double STRIPES_ALLOWED_FOR = 0.3; // From this probability on; empirical
    private static final double LEAST_LOG_WEIGHT = -20; // A lighter draw adds nothing
    private static final double MOST_LOG_WEIGHT = 1; // So that no one draw decides the mean

    /** @param terms at the shells */
    private record Likely(Fitted model, Terms terms, double evidence, double weight) {}

    private record Draw(double[] position, double weight) {}

    private final double[] wavenumbers; // The shells'
    private final Spectrum spectrum;
    private final double knownNoise;
    private final double referenceGain;
    private final double[] squaredGains;

    Average(Spectrum spectrum, double knownNoise, double referenceGain, DoubleUnaryOperator gain) {
        wavenumbers = spectrum.shells().wavenumbers();
        this.spectrum = spectrum;
        this.knownNoise = knownNoise;
        this.referenceGain = referenceGain;
        squaredGains = new double[wavenumbers.length];
        Arrays.setAll(squaredGains, i -> Math.pow(gain.applyAsDouble(wavenumbers[i]) / referenceGain, 2));
    }

    PowerSpectra of(List<Fitted> models) {
        List<Likely> likely = likely(models);
        double[] logNoise = new double[squaredGains.length];
        MeanSignal likeliest = new MeanSignal();
        for (Likely one : likely) {
            Terms terms = one.terms();
            likeliest.add(terms, one.weight());
            Arrays.setAll(logNoise, i -> logNoise[i] + one.weight() * Elementary.log(knownNoise + terms.noise(i)));
        }
        List<double[]> logStripes = new ArrayList<>();
        for (int axis = 0; axis < spectrum.dimensions(); axis++) {
            logStripes.add(stripes(likely, axis));
        }
        Predicate<Part> isMismatch = p -> p.role() == Role.MISMATCH || p.role() == Role.EDGE_MISMATCH;
        double mismatch = probability(likely, isMismatch) > REPORTED
                ? likely.stream()
                        .mapToDouble(one -> one.weight() * mismatch(one))
                        .sum()
                : 0;
        // Last, because it moves the terms.
        MeanSignal possible = new MeanSignal();
        likely.forEach(one -> addDraws(one, possible));
        return new PowerSpectra(
                wavenumbers,
                likeliest.logs(),
                possible.logs(),
                logNoise,
                logStripes,
                mismatch,
                probability(likely, p -> p.role() == Role.CORRELATED_NOISE) > REPORTED,
                probability(likely, p -> p.role() == Role.STRIPES) > REPORTED);
    }

    private List<Likely> likely(List<Fitted> models) {
        double best = models.stream().mapToDouble(Fitted::logEvidence).max().orElseThrow();
        double total = 0;
        for (Fitted model : models) {
            double evidence = Math.exp(model.logEvidence() - best);
            total += evidence > LEAST_WEIGHT ? evidence : 0;
        }
        List<Likely> likely = new ArrayList<>();
        for (Fitted model : models) {
            double evidence = Math.exp(model.logEvidence() - best);
            if (evidence > LEAST_WEIGHT) {
                likely.add(new Likely(model, Terms.of(model.parts(), wavenumbers), evidence, evidence / total));
            }
        }
        return likely;
    }

    /**
     * The sum over the shells. A power law would claim the lowest modes too, where the signal hides whatever it does, so
     * only what stands above the signal counts.
     */
    private double mismatch(Likely one) {
        double[] k = wavenumbers;
        double[] counts = spectrum.shells().counts();
        double[] sums = new double[k.length];
        double[] amounts = new double[k.length];
        for (int index = 0; index < one.model().parts().size(); index++) {
            Part part = one.model().parts().get(index);
            one.terms().scaledBy(index, amounts);
            if (part.role() == Role.MISMATCH) {
                Dense.addProduct(sums, sums.length, counts, amounts);
            } else if (part.role() == Role.EDGE_MISMATCH) {
                BoxAxis along = spectrum.box().axis(part.axis());
                double density = spectrum.cells() / along.intervals() * along.length() / Math.PI;
                Arrays.setAll(sums, i -> sums[i] + amounts[i] * density * (k[i] - (i == 0 ? 0 : k[i - 1])));
            }
        }
        return IntStream.range(0, k.length)
                .filter(i -> sums[i] > counts[i] * squaredGains[i] * one.terms().signal[i])
                .mapToDouble(i -> sums[i])
                .sum();
    }

    private double[] stripes(List<Likely> likely, int axis) {
        Predicate<Part> isStripe = part -> part.role().isDirectional() && part.axis() == axis;
        if (probability(likely, isStripe) < STRIPES_ALLOWED_FOR) {
            return new double[0];
        }
        double[] variances = new double[squaredGains.length];
        for (Likely one : likely) {
            for (int index = 0; index < one.model().parts().size(); index++) {
                if (isStripe.test(one.model().parts().get(index))) {
                    Dense.addScaled(variances, one.weight(), one.terms().curve(index).values);
                }
            }
        }
        Arrays.setAll(variances, i -> Math.log(Math.max(variances[i], SMALLEST)));
        return variances;
    }

    private static double probability(List<Likely> likely, Predicate<Part> present) {
        double sum = 0;
        for (Likely one : likely) {
            sum += one.model().parts().stream().anyMatch(present) ? one.weight() : 0;
        }
        return sum;
    }

    /** Importance samples from a model's Laplace approximation. The seed is fixed, so replays agree. */
    private static void addDraws(Likely one, MeanSignal mean) {
        Fitted model = one.model();
        Random random = new Random(1);
        List<Draw> draws = new ArrayList<>(List.of(new Draw(model.position(), 1)));
        double total = 1;
        for (int pair = 0; pair < Math.ceil(PAIRS_OF_DRAWS * one.evidence()); pair++) {
            double[] white = new double[model.position().length];
            Arrays.setAll(white, i -> random.nextGaussian());
            double[] step = model.precision().solveUpper(white);
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] position = model.position().clone();
                Dense.addScaled(position, sign, step);
                double logWeight = model.cost() - model.candidate().cost(position) + Dense.dot(white, white) / 2;
                if (logWeight > LEAST_LOG_WEIGHT) {
                    draws.add(new Draw(position, Math.exp(Math.min(logWeight, MOST_LOG_WEIGHT))));
                    total += draws.get(draws.size() - 1).weight();
                }
            }
        }
        for (Draw draw : draws) {
            one.terms().fill(model.candidate().parameters(draw.position()));
            mean.add(one.terms(), one.weight() * draw.weight() / total);
        }
    }

    private final class MeanSignal {
        private final double[] sums = new double[squaredGains.length];
        private final double[] weights = new double[squaredGains.length];

        void add(Terms terms, double share) {
            double[] signal = terms.signal;
            double[] shaped = terms.shaped;
            double plain = knownNoise + terms.white;
            for (int i = 0; i < sums.length; i++) {
                double weight = share / (squaredGains[i] * signal[i] + plain + shaped[i]);
                sums[i] += weight * signal[i];
                weights[i] += weight;
            }
        }

        double[] logs() {
            double[] logs = new double[sums.length];
            double offset = 2 * Math.log(referenceGain);
            Arrays.setAll(logs, i -> Elementary.log(Math.max(sums[i] / weights[i], SMALLEST)) - offset);
            return logs;
        }
    }
}
