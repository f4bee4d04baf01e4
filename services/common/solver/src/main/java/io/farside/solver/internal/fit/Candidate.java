package io.farside.solver.internal.fit;

import io.farside.solver.internal.fit.Periodogram.Bin;
import io.farside.solver.internal.spectrum.Cholesky;
import io.farside.solver.internal.spectrum.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * One model, in which each mode's data is normal with variance gain²·S(k) + N(k). It is fitted by Fisher scoring, and
 * its evidence is Laplace's approximation. Parameters are measured in their priors' spreads, from their priors' means.
 */
final class Candidate {
    private static final int MOST_STEPS = 60;
    private static final double CONVERGED_NATS = 0.003;
    private static final double LONGEST_STEP = 3;

    /** A candidate at its most probable parameters. */
    record Fitted(Candidate candidate, double[] position, Cholesky precision, double cost, double logEvidence) {
        List<Part> parts() {
            return candidate.partsAt(position);
        }

        Fitted lessLikelyBy(double nats) {
            return new Fitted(candidate, position, precision, cost, logEvidence - nats);
        }
    }

    private final List<Bin> bins;
    private final List<Part> parts;
    private final double[] means;
    private final double[] spreads;

    Candidate(List<Bin> bins, List<Part> parts) {
        this.bins = bins;
        this.parts = parts;
        means = joined(Part::means);
        spreads = joined(Part::spreads);
    }

    private double[] joined(Function<Part, double[]> piece) {
        return parts.stream().map(piece).flatMapToDouble(Arrays::stream).toArray();
    }

    private double[] start() {
        double[] position = joined(Part::values);
        Arrays.setAll(position, i -> (position[i] - means[i]) / spreads[i]);
        return position;
    }

    private double[] parameters(double[] position) {
        double[] parameters = new double[position.length];
        Arrays.setAll(parameters, i -> means[i] + spreads[i] * position[i]);
        return parameters;
    }

    List<Part> partsAt(double[] position) {
        double[] parameters = parameters(position);
        List<Part> moved = new ArrayList<>();
        int at = 0;
        for (Part part : parts) {
            moved.add(part.at(Arrays.copyOfRange(parameters, at, at + part.values().length)));
            at += part.values().length;
        }
        return moved;
    }

    double costAtStart() {
        return cost(start());
    }

    /** Minus the log posterior, up to a constant that all candidates share. */
    double cost(double[] position) {
        double[] parameters = parameters(position);
        double[] slope = new double[position.length];
        double[] terms = new double[parts.size()];
        double cost = Dense.dot(position, position) / 2;
        for (Bin bin : bins) {
            double ratio = bin.power() / variance(bin, parameters, slope, terms);
            cost += bin.count() * (ratio - 1 - Math.log(ratio)) / 2;
        }
        return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    }

    /** Also fills {@code terms} with the variance that each part scales, and {@code slope} with its log's slopes. */
    private double variance(Bin bin, double[] parameters, double[] slope, double[] terms) {
        double signal = 0;
        double signalFactor = bin.squaredGain();
        double shaped = 0;
        double noiseFactor = 1;
        double plain = bin.known();
        int at = 0;
        for (int i = 0; i < terms.length; i++) {
            Part part = parts.get(i);
            boolean applies = !part.role().isDirectional() || part.axis() == bin.stripeAxis();
            terms[i] = applies ? Math.exp(part.shape().log(bin.wavenumber(), parameters, at, slope)) : 0;
            terms[i] *= part.role().isDirectional() ? bin.stripeShare() : 1;
            at += part.values().length;
            switch (part.role()) {
                case SIGNAL -> signal += terms[i];
                case SIGNAL_FACTOR -> signalFactor *= terms[i];
                case CORRELATED_NOISE, MISMATCH -> shaped += terms[i];
                case NOISE_FACTOR -> noiseFactor *= terms[i];
                case WHITE_NOISE, STRIPES, EDGE_MISMATCH -> plain += terms[i];
            }
        }
        for (int i = 0; i < terms.length; i++) {
            terms[i] = switch (parts.get(i).role()) {
                case SIGNAL -> signalFactor * terms[i];
                case SIGNAL_FACTOR -> signalFactor * signal;
                case CORRELATED_NOISE, MISMATCH -> noiseFactor * terms[i];
                case NOISE_FACTOR -> noiseFactor * shaped;
                case WHITE_NOISE, STRIPES, EDGE_MISMATCH -> terms[i];
            };
        }
        return signalFactor * signal + noiseFactor * shaped + plain;
    }

    /**
     * The information matrix, and the cost's downhill direction in {@code score}. While searching, a bin far above the
     * model counts for more, which keeps the step from overshooting.
     */
    private double[][] information(double[] position, double[] score, boolean searching) {
        int size = position.length;
        double[] parameters = parameters(position);
        double[][] information = new double[size][size];
        double[] slope = new double[size];
        double[] terms = new double[parts.size()];
        int[] active = new int[size];
        for (int i = 0; i < size; i++) {
            information[i][i] = 1;
            score[i] = -position[i];
        }
        for (Bin bin : bins) {
            Arrays.fill(slope, 0);
            double variance = variance(bin, parameters, slope, terms);
            int used = 0;
            int at = 0;
            for (int part = 0; part < terms.length; part++) {
                for (int end = at + parts.get(part).values().length; at < end; at++) {
                    slope[at] *= spreads[at] * terms[part] / variance;
                    if (Math.abs(slope[at]) > 1e-9) {
                        active[used++] = at;
                    }
                }
            }
            double ratio = bin.power() / variance;
            double weight = bin.count() / 2 * (searching ? Math.max(1, Math.sqrt(ratio)) : 1);
            for (int a = 0; a < used; a++) {
                int row = active[a];
                score[row] += bin.count() / 2 * (ratio - 1) * slope[row];
                for (int b = a; b < used; b++) {
                    information[row][active[b]] += weight * slope[row] * slope[active[b]];
                }
            }
        }
        return information;
    }

    Fitted fit() {
        double[] position = start();
        double cost = cost(position);
        double[] score = new double[position.length];
        double damping = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            double[][] information = information(position, score, true);
            double[] next = position;
            double nextCost = cost;
            for (int attempt = 0; attempt < 10 && nextCost >= cost; attempt++) {
                next = stepped(position, information, score, damping);
                nextCost = cost(next);
                damping = nextCost < cost ? damping / 5 : Math.max(5 * damping, 1e-3);
            }
            if (nextCost >= cost) {
                break;
            }
            boolean converged = cost - nextCost < CONVERGED_NATS;
            position = next;
            cost = nextCost;
            if (converged) {
                break;
            }
        }
        Cholesky precision = new Cholesky(information(position, score, false));
        double priorCost = parts.stream().mapToDouble(Part::cost).sum();
        double logEvidence = -cost - priorCost - precision.logDeterminant() / 2;
        return new Fitted(
                this, position, precision, cost, Double.isNaN(logEvidence) ? Double.NEGATIVE_INFINITY : logEvidence);
    }

    private double[] stepped(double[] position, double[][] information, double[] score, double damping) {
        double[][] damped = new double[position.length][];
        for (int i = 0; i < damped.length; i++) {
            damped[i] = information[i].clone();
            damped[i][i] *= 1 + damping;
        }
        double[] step = new Cholesky(damped).solve(score);
        double longest = LONGEST_STEP;
        for (int i = 0; i < step.length; i++) {
            longest = Math.max(longest, Math.abs(step[i]) * spreads[i]);
        }
        double[] next = position.clone();
        Dense.addScaled(next, LONGEST_STEP / longest, step);
        return next;
    }
}
