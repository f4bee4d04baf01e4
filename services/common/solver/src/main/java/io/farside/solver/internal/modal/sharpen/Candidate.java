package io.farside.solver.internal.modal.sharpen;

import io.farside.solver.internal.numeric.Dense;
import java.util.List;

/**
 * One prior's answer, and its share in the blend.
 *
 * @param correction to the uniform estimate's coefficients
 * @param errors the squared error to expect at each place of the lattice that the band is given on
 */
record Candidate(Kind kind, double weight, double[] correction, double[] errors) {
    enum Kind {
        UNIFORM,
        LOCAL,
        EDGES
    }

    Candidate weighing(double other) {
        return new Candidate(kind, other, correction, errors);
    }

    /** Their weighted mean, of the heaviest one's kind. Where they disagree, its error grows. */
    static Candidate blend(List<Candidate> candidates, Lattice lattice) {
        double total = candidates.stream().mapToDouble(Candidate::weight).sum();
        double[] correction = new double
                [candidates.stream()
                        .mapToInt(one -> one.correction.length)
                        .max()
                        .orElseThrow()];
        candidates.forEach(one -> Dense.addScaled(correction, one.weight / total, one.correction));
        double[] errors = new double[lattice.size()];
        Candidate heaviest = candidates.get(0);
        for (Candidate one : candidates) {
            double[] apart = lattice.evaluate(Dense.plus(correction, -1, one.correction));
            Dense.addScaled(errors, one.weight / total, Dense.plus(one.errors, 1, Dense.product(apart, apart)));
            heaviest = one.weight > heaviest.weight ? one : heaviest;
        }
        return new Candidate(heaviest.kind, total, correction, errors);
    }
}
