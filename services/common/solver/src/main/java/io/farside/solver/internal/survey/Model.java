package io.farside.solver.internal.survey;

import io.farside.solver.internal.numeric.Cholesky;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The covariance of a survey's readings. */
public record Model(List<Term> terms) {
    List<Term> where(Predicate<Term> test) {
        return terms.stream().filter(test).toList();
    }

    List<Term> all(Term.Kind kind) {
        return where(term -> term.kind() == kind);
    }

    double variance(Term.Kind kind) {
        return all(kind).stream().mapToDouble(Term::variance).sum();
    }

    Model plus(Term... more) {
        return new Model(Stream.concat(terms.stream(), Stream.of(more)).toList());
    }

    Model replacing(Term old, Term other) {
        return new Model(
                terms.stream().map(term -> term.equals(old) ? other : term).toList());
    }

    Model without(Predicate<Term> test) {
        return new Model(where(test.negate()));
    }

    /** The families of lines whose errors it has. */
    int[] families() {
        return terms.stream()
                .filter(Term::isOfLines)
                .mapToInt(Term::index)
                .distinct()
                .toArray();
    }

    /** One over each station's noise. */
    double[] whitening(Stations stations) {
        double noise = variance(Term.Kind.NOISE);
        double[] factors = new double[stations.size()];
        for (int i = 0; i < factors.length; i++) {
            factors[i] = 1 / Math.sqrt(noise * stations.noise()[i]);
        }
        return factors;
    }

    /** Of the covariance of the whitened readings. */
    Cholesky factor(Stations stations, double[] whitening) {
        double[][] matrix = new double[stations.size()][stations.size()];
        List<Term.Rows> parts = terms.stream().map(term -> term.among(stations)).toList();
        for (int i = 0; i < matrix.length; i++) {
            double[] row = matrix[i];
            for (Term.Rows part : parts) {
                part.add(i, row);
            }
            for (int j = i; j < row.length; j++) {
                row[j] *= whitening[i] * whitening[j];
            }
        }
        return new Cholesky(matrix);
    }
}
