package io.farside.solver.internal.spectrum;

/**
 * The condition on one side of a box.
 *
 * @param value the field's value on a fixed side, or in the surroundings of a convective one; otherwise 0
 * @param cooling B in ∂u/∂n = −B(u − value) on a convective side, in 1/m; otherwise 0
 */
public record Edge(Kind kind, double value, double cooling) {
    public static final Edge INSULATED = new Edge(Kind.INSULATED, 0, 0);
    public static final Edge PERIODIC = new Edge(Kind.PERIODIC, 0, 0);
    public static final Edge OPEN = new Edge(Kind.OPEN, 0, 0);

    public enum Kind {
        INSULATED,
        FIXED,
        PERIODIC,
        /** The body goes on unseen. A box stands in for it with an insulated wall well beyond the samples. */
        OPEN,
        CONVECTIVE
    }

    public static Edge fixed(double value) {
        return new Edge(Kind.FIXED, value, 0);
    }

    public boolean isFixed() {
        return kind == Kind.FIXED;
    }

    public boolean isOpen() {
        return kind == Kind.OPEN;
    }

    public boolean isConvective() {
        return kind == Kind.CONVECTIVE;
    }

    /** Whether the side ties the field to a value, so that a constant is no mode. */
    public boolean holdsValue() {
        return isFixed() || isConvective();
    }

    /** A mode of wavenumber k is cos(k·distance − phase) near this side. */
    double phase(double k) {
        return isFixed() ? Math.PI / 2 : Math.atan2(cooling, k);
    }

    /** Minus that phase's derivative by k. */
    double phaseFall(double k) {
        return isConvective() ? cooling / (k * k + cooling * cooling) : 0;
    }

    /** The factor by which the side reflects a harmonic field that decays towards it at this rate. */
    double reflection(double rate) {
        return isFixed() ? -1 : (rate - cooling) / (rate + cooling);
    }
}
