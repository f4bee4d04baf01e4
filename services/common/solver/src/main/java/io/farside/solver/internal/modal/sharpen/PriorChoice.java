package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Tries the priors that a frame shows signs of, and blends them. The band's factors were fitted with {@link EdgeSigns}. */
final class PriorChoice {
    /** A prior with less weight is not worth its coefficients. */
    static final double LEAST_WEIGHT = 0.08;

    /** The share of the local variance's own error that is real: knowing where the detail is takes away the rest. */
    private static final double OF_LOCAL_ERROR = 0.45;

    /** Over the whole field, it is at most this share of the uniform estimate's, which it improves on. */
    private static final double MOST_OF_EVEN = 0.7;

    /** The doubt about an edge's place, in resolutions, and the width over which its slope is taken. */
    private static final double EDGE_DOUBT = 0.3;

    private static final double EDGE_WIDTH = 0.2;

    /** The band allows for edges by the root of their weight, less this, and by no more than the uniform variance in all. */
    private static final double NO_CHANCE = 0.08;

    /** No prior is quite right, so this share of the squared correction nearby counts as error. */
    private static final double OF_CORRECTION = 0.12;

    private static final double CORRECTION_WIDTH = 0.3; // In resolutions

    /** The share of the uniform estimate's noise that is left even on a plain. */
    private static final double OF_NOISE = 0.4;

    /** At this excess kurtosis an image's band keeps half of the uniform variance everywhere. A line keeps a fixed share. */
    private static final double HALF_EVEN = 1.7;

    private static final double OF_EVEN_ON_A_LINE = 0.02;

    private final Likelihood data;
    private final double[] plane;
    private final double evenError;
    private final double resolution;
    private final Lattice lattice;
    private final Stencils stencils;

    /** {@code evenError} is the uniform estimate's variance at a place among the samples. */
    PriorChoice(Likelihood data, double[] plane, double evenError) {
        this.data = data;
        this.plane = plane;
        this.evenError = evenError;
        resolution = Math.PI / data.limit();
        lattice = Line.suits(data) ? Line.lattice(data) : lattice(LocalVariance.REACH);
        stencils = lattice.stencils();
    }

    private Lattice lattice(double reach) {
        return new Lattice(
                data.scene(), Math.max(reach * data.limit(), data.modes().maxWavenumber()));
    }

    /** {@code uneven} is the weight that all the priors but the uniform one have, unless the field is a line. */
    Optional<Sharpening.Gain> choose(double uneven, double kurtosis, boolean edgesPossible) {
        List<Candidate> candidates =
                new ArrayList<>(Line.suits(data) ? ofLine(uneven) : ofImage(uneven, edgesPossible));
        candidates.removeIf(one -> !(one.weight() >= LEAST_WEIGHT
                && Double.isFinite(Dense.sum(one.errors()) + Dense.sum(one.correction()))));
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        // A field that is only a little uneven has detail all over, which no one place shows.
        double floor = OF_NOISE * data.noiseVariance()
                + (Line.suits(data)
                        ? OF_EVEN_ON_A_LINE * evenError
                        : evenError / (1 + Math.pow(kurtosis / HALF_EVEN, 2)));
        candidates.replaceAll(one -> new Candidate(one.kind(), one.weight(), one.correction(), hedged(one, floor)));
        double rest = 1 - candidates.stream().mapToDouble(Candidate::weight).sum();
        if (rest >= LEAST_WEIGHT) {
            double[] even = new double[lattice.size()];
            Arrays.fill(even, evenError);
            candidates.add(new Candidate(Candidate.Kind.UNIFORM, rest, new double[0], even));
        }
        Candidate blend = Candidate.blend(candidates, lattice);
        double[] ratios = Dense.scaled(blend.errors(), 1 / evenError);
        Lattice widest = blend.correction().length > lattice.modes().size() ? lattice(TotalVariation.REACH) : lattice;
        return Optional.of(new Sharpening.Gain(
                widest.modes().maxWavenumber(),
                blend.correction(),
                new Unevenness(
                        new Inflation(lattice.layout(), lattice.inBody(ratios)),
                        evenError,
                        lattice.mean(ratios),
                        weight(candidates, Candidate.Kind.LOCAL) / blend.weight(),
                        weight(candidates, Candidate.Kind.EDGES) / blend.weight())));
    }

    private static double weight(List<Candidate> candidates, Candidate.Kind kind) {
        return candidates.stream()
                .filter(one -> one.kind() == kind)
                .mapToDouble(Candidate::weight)
                .sum();
    }

    private double[] hedged(Candidate candidate, double floor) {
        double[] moved = lattice.evaluate(candidate.correction());
        double[] nearby = stencils.blurred(Dense.product(moved, moved), CORRECTION_WIDTH * resolution);
        Arrays.setAll(nearby, i -> candidate.errors()[i] + OF_CORRECTION * nearby[i] + floor);
        return nearby;
    }

    /** Bumps share their weight with the local variance, which assumes less about their shape. */
    private List<Candidate> ofLine(double uneven) {
        List<Candidate> candidates = new ArrayList<>();
        double rest = 1;
        double local = 0;
        for (Candidate one : new Line(data, lattice, plane).candidates(LEAST_WEIGHT)) {
            // Bumps that stray further than the uniform estimate is likely to be wrong have mostly made up a spike.
            double[] moved = lattice.evaluate(one.correction());
            double stray = Math.max(1, lattice.mean(Dense.product(moved, moved)) / evenError);
            double shared = one.kind() == Candidate.Kind.LOCAL ? one.weight() * (1 - 0.5 / (stray * stray)) : 0;
            candidates.add(one.weighing(one.weight() - shared));
            local += shared;
            rest -= one.weight();
        }
        local += rest * uneven;
        if (local >= LEAST_WEIGHT) {
            candidates.add(local().weighing(local));
        }
        return candidates;
    }

    private List<Candidate> ofImage(double uneven, boolean edgesPossible) {
        Candidate local = local();
        EdgeSigns signs = new EdgeSigns(data, lattice, Dense.plus(local.correction(), 1, data.means()));
        if (!edgesPossible || !signs.arePossible()) {
            return List.of(local.weighing(uneven));
        }
        Lattice fine = lattice(TotalVariation.REACH);
        TotalVariation penalty = new TotalVariation(data, fine);
        double[] correction = Reweighting.solve(data, penalty);
        double[] edged = Dense.plus(correction, 1, data.means());
        // A field that fits the data worse than the truth would has lost real detail.
        double weight = signs.weight(fine, edged, penalty.plane()) / Math.pow(Math.max(1, data.strain(correction)), 2);
        double[] steepness = stencils.blurred(
                stencils.steepness(Dense.plus(lattice.evaluate(edged), 1, lattice.background(penalty.plane()))),
                EDGE_WIDTH * resolution);
        double[] errors = Dense.scaled(Dense.product(steepness, steepness), Math.pow(EDGE_DOUBT * resolution, 2));
        // An edge that is missed is far outside the local band, so even a slight chance of one counts.
        double chance = Math.min(Math.sqrt(weight) - weight - NO_CHANCE, evenError / lattice.mean(errors));
        double[] hedged = Dense.plus(local.errors(), Math.max(chance, 0), errors);
        // Total variation flattens a spot that stands among edges, and only the local variance shows that.
        double[] either = local.errors().clone();
        Arrays.setAll(either, i -> Math.max(errors[i], either[i]));
        weight = weight * uneven < LEAST_WEIGHT ? 0 : weight;
        return List.of(
                new Candidate(local.kind(), uneven * (1 - weight), local.correction(), hedged),
                new Candidate(Candidate.Kind.EDGES, uneven * weight, correction, either));
    }

    private Candidate local() {
        LocalVariance penalty = new LocalVariance(data, lattice);
        double[] correction = Reweighting.solve(data, penalty);
        double[] errors = penalty.errors();
        double share = Math.min(OF_LOCAL_ERROR, MOST_OF_EVEN * evenError / lattice.mean(errors));
        return new Candidate(Candidate.Kind.LOCAL, 1, correction, Dense.scaled(errors, share));
    }
}
