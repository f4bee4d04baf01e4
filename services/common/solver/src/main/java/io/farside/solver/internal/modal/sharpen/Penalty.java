package io.farside.solver.internal.modal.sharpen;

/** A prior whose precision is a quadratic form with a weight for each place, which follows the field. */
interface Penalty {
    Lattice lattice();

    /** Takes its weights from a field's coefficients, and gives the pull of the penalty on that field. */
    double[] reweigh(double[] coefficients);

    /** Multiplies a change of the coefficients by the precision. */
    double[] times(double[] change);

    /** The precision's diagonal, roughly. */
    double[] diagonal();
}
