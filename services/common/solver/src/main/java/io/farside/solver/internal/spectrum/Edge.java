package io.farside.solver.internal.spectrum;

/**
 * The condition on one side of a box.
 *
 * @param value the field's value on a fixed side, and otherwise 0
 */
public record Edge(Kind kind, double value) {
    public static final Edge INSULATED = new Edge(Kind.INSULATED, 0);
    public static final Edge PERIODIC = new Edge(Kind.PERIODIC, 0);
    public static final Edge OPEN = new Edge(Kind.OPEN, 0);

    public enum Kind {
        INSULATED,
        FIXED,
        PERIODIC,
        /** The body goes on unseen. A box stands in for it with an insulated wall well beyond the samples. */
        OPEN
    }

    public static Edge fixed(double value) {
        return new Edge(Kind.FIXED, value);
    }

    public boolean isFixed() {
        return kind == Kind.FIXED;
    }

    public boolean isOpen() {
        return kind == Kind.OPEN;
    }
}
