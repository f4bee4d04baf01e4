package io.farside.solver.internal.fit;

import io.farside.solver.internal.fit.Candidate.Fitted;
import io.farside.solver.internal.fit.Part.Role;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Shells;
import io.farside.solver.internal.spectrum.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;

/**
 * Averages over models and their parameters. The signal spectrum that results is the one whose soft cut-off is the
 * posterior mean of theirs, so an uncertain tail widens the error band.
 */
final class Average {
    private static final int PAIRS_OF_DRAWS = 12;
    private static final double LEAST_WEIGHT = 0.005;
    private static final double SMALLEST = 1e-200;

    private record Draw(List<Part> parts, double weight) {}

    private final Shells shells;
    private final Spectrum spectrum;
    private final double knownNoise;
    private final double referenceGain;
    private final DoubleUnaryOperator gain;

    Average(Spectrum spectrum, double knownNoise, double referenceGain, DoubleUnaryOperator gain) {
        shells = spectrum.shells();
        this.spectrum = spectrum;
        this.knownNoise = knownNoise;
        this.referenceGain = referenceGain;
        this.gain = gain;
    }

    Spectra of(List<Fitted> models) {
        List<Draw> likeliest = draws(models, 0);
        double[] wavenumbers = shells.wavenumbers();
        double[] logNoise = new double[wavenumbers.length];
        double mismatch = 0;
        for (int i = 0; i < wavenumbers.length; i++) {
            for (Draw draw : likeliest) {
                logNoise[i] += draw.weight() * Math.log(noise(draw, wavenumbers[i]));
                mismatch += draw.weight() * mismatch(draw.parts(), i);
            }
        }
        List<double[]> logStripes = new ArrayList<>();
        for (int axis = 0; axis < spectrum.dimensions(); axis++) {
            logStripes.add(stripes(likeliest, axis));
        }
        return new Spectra(
                wavenumbers,
                logSignal(likeliest),
                logSignal(draws(models, PAIRS_OF_DRAWS)),
                logNoise,
                logStripes,
                probability(likeliest, p -> p.role() == Role.MISMATCH || p.role() == Role.EDGE_MISMATCH) > 0.5
                        ? mismatch
                        : 0,
                probability(likeliest, p -> p.role() == Role.CORRELATED_NOISE) > 0.5,
                probability(likeliest, p -> p.role() == Role.STRIPES) > 0.5);
    }

    /**
     * The sum over one shell. A power law would claim the lowest modes too, where the signal hides whatever it does, so
     * only what stands above the signal counts.
     */
    private double mismatch(List<Part> parts, int shell) {
        double k = shells.wavenumbers()[shell];
        double sum = shells.counts()[shell] * Part.shapedNoise(parts, k, role -> role == Role.MISMATCH);
        double width = k - (shell == 0 ? 0 : shells.wavenumbers()[shell - 1]);
        for (Part part : parts) {
            if (part.role() == Role.EDGE_MISMATCH) {
                BoxAxis along = spectrum.box().axis(part.axis());
                sum += Math.exp(part.log(k)) * spectrum.cells() / along.intervals() * width * along.length() / Math.PI;
            }
        }
        double signal = Math.pow(gain.applyAsDouble(k) / referenceGain, 2) * Part.signal(parts, k);
        return sum > shells.counts()[shell] * signal ? sum : 0;
    }

    private double noise(Draw draw, double k) {
        return knownNoise + Part.noise(draw.parts(), k);
    }

    private double[] logSignal(List<Draw> draws) {
        return Arrays.stream(shells.wavenumbers())
                .map(k -> {
                    double squaredGain = Math.pow(gain.applyAsDouble(k) / referenceGain, 2);
                    double weightedSignal = 0;
                    double weights = 0;
                    for (Draw draw : draws) {
                        double signal = Part.signal(draw.parts(), k);
                        double weight = draw.weight() / (squaredGain * signal + noise(draw, k));
                        weightedSignal += weight * signal;
                        weights += weight;
                    }
                    return Math.log(Math.max(weightedSignal / weights, SMALLEST)) - 2 * Math.log(referenceGain);
                })
                .toArray();
    }

    private double[] stripes(List<Draw> draws, int axis) {
        Predicate<Part> isStripe = part -> part.role().isDirectional() && part.axis() == axis;
        if (probability(draws, isStripe) < 0.3) {
            return new double[0];
        }
        return Arrays.stream(shells.wavenumbers())
                .map(k -> draws.stream()
                        .mapToDouble(draw -> draw.weight() * Part.sum(draw.parts(), k, isStripe))
                        .sum())
                .map(variance -> Math.log(Math.max(variance, SMALLEST)))
                .toArray();
    }

    private static double probability(List<Draw> draws, Predicate<Part> present) {
        return draws.stream()
                .filter(draw -> draw.parts().stream().anyMatch(present))
                .mapToDouble(Draw::weight)
                .sum();
    }

    /** Importance samples from each likely model's Laplace approximation. The seed is fixed, so replays agree. */
    private static List<Draw> draws(List<Fitted> models, int pairs) {
        double best = models.stream().mapToDouble(Fitted::logEvidence).max().orElseThrow();
        List<Draw> draws = new ArrayList<>();
        for (Fitted model : models) {
            double evidence = Math.exp(model.logEvidence() - best);
            if (evidence > LEAST_WEIGHT) {
                draws.addAll(normalised(drawsFrom(model, (int) Math.ceil(pairs * evidence)), evidence));
            }
        }
        return normalised(draws, 1);
    }

    private static List<Draw> drawsFrom(Fitted model, int pairs) {
        Random random = new Random(1);
        List<Draw> draws = new ArrayList<>(List.of(new Draw(model.parts(), 1)));
        for (int pair = 0; pair < pairs; pair++) {
            double[] white = new double[model.position().length];
            Arrays.setAll(white, i -> random.nextGaussian());
            double[] step = model.precision().solveUpper(white);
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] position = model.position().clone();
                Dense.addScaled(position, sign, step);
                double logWeight = model.cost() - model.candidate().cost(position) + Dense.dot(white, white) / 2;
                if (logWeight > -20) {
                    draws.add(new Draw(model.candidate().partsAt(position), Math.exp(Math.min(logWeight, 1))));
                }
            }
        }
        return draws;
    }

    private static List<Draw> normalised(List<Draw> draws, double total) {
        double sum = draws.stream().mapToDouble(Draw::weight).sum();
        return draws.stream()
                .map(draw -> new Draw(draw.parts(), draw.weight() * total / sum))
                .toList();
    }
}
