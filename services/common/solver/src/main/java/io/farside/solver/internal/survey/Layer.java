package io.farside.solver.internal.survey;

import io.farside.solver.internal.survey.Term.Kind;
import org.apache.commons.math3.special.Gamma;

/**
 * The covariance of the field of a level layer of random sources.
 *
 * <p>It goes as Pₙ(D/R)/Rⁿ⁺¹, where D is the sum of two places' heights above the layer and R² = u² + v² + D². That is
 * harmonic at both places, and has the spectrum kⁿ⁻¹·exp(−kD): n is 1 for scattered masses, 3 for dipoles, and higher for a
 * pattern with one pitch. On a profile it is Tₙ(D/R)/Rⁿ, with the same spectrum.
 *
 * <p>Sources are drawn out along v by putting u + ib for u and D + b for D. The real part is still harmonic, and its
 * spectrum gains the factor exp(−kb)·cosh(kᵤb), which spares only the waves that run along u.
 */
final class Layer {
    private final Term term;
    private final boolean profile;
    private final double cos;
    private final double sin;

    /** R for one place at the mean height. */
    private final double unit;

    private final double strength;

    Layer(Term term, boolean profile) {
        this.term = term;
        this.profile = profile;
        cos = Math.cos(term.dip());
        sin = Math.sin(term.dip());
        unit = 2 * Math.sqrt(term.length() * (term.length() + term.stretch()));
        strength = term.variance() / (term.stretch() > 0 ? drawnOut(0, 0, 2 * term.length()) : 1);
    }

    /** For two places so far apart on the map, and with this sum of heights. */
    double between(double east, double north, double heights) {
        if (term.kind() == Kind.BACKGROUND) {
            return strength;
        }
        double above = (term.kind() == Kind.SOURCES ? heights : 0) + 2 * term.length();
        return strength
                * (term.stretch() > 0
                        ? drawnOut(cos * east + sin * north, cos * north - sin * east, above)
                        : round(east * east + north * north, above));
    }

    /** By the polynomials' recurrence, with the powers of R taken in. */
    private double round(double squared, double above) {
        double inverse = unit / (squared + above * above);
        double before = profile ? 1 : Math.sqrt(unit * inverse);
        double current = before * above * inverse;
        for (int n = 1; n < term.index(); n++) {
            double share = profile ? 1 : n / (n + 1.0);
            double next = inverse * ((1 + share) * above * current - share * unit * before);
            before = current;
            current = next;
        }
        return current;
    }

    /** The same in complex numbers. */
    private double drawnOut(double u, double v, double above) {
        double b = term.stretch();
        double real = u * u + v * v + above * (above + 2 * b);
        double imaginary = 2 * u * b;
        double modulus = Math.sqrt(real * real + imaginary * imaginary);
        double scale = unit / (modulus * modulus);
        double inverseRe = scale * real;
        double inverseIm = -scale * imaginary;
        double beforeRe = Math.sqrt(unit * scale * (modulus + real) / 2);
        double beforeIm = unit * inverseIm / (2 * beforeRe);
        double re = (above + b) * (beforeRe * inverseRe - beforeIm * inverseIm);
        double im = (above + b) * (beforeRe * inverseIm + beforeIm * inverseRe);
        for (int n = 1; n < term.index(); n++) {
            double share = n / (n + 1.0);
            double sumRe = (1 + share) * (above + b) * re - share * unit * beforeRe;
            double sumIm = (1 + share) * (above + b) * im - share * unit * beforeIm;
            beforeRe = re;
            beforeIm = im;
            re = sumRe * inverseRe - sumIm * inverseIm;
            im = sumRe * inverseIm + sumIm * inverseRe;
        }
        return re;
    }

    /** The variance at a height, as a multiple of that at the mean height. */
    double growth(double height) {
        return between(0, 0, 2 * height) / term.variance();
    }

    /** The spectral density at the mean height, as if the sources were round. */
    double density(double wavenumber) {
        double depth = 2 * term.length();
        double shape = Math.pow(wavenumber * depth, term.index() - 1)
                * Math.exp(-wavenumber * depth)
                / Gamma.gamma(term.index());
        return term.variance() * shape * Math.PI * (profile ? depth : 2 * depth * depth / term.index());
    }
}
