package io.farside.solver.internal.modal.problem;

/**
 * What a problem does to one mode. With θ the hidden field's coefficient,
 *
 * <pre>
 * primary input = gain·θ + coupling·auxiliary input
 * sought φ̄      = output·θ + feedthrough·auxiliary input
 * </pre>
 *
 * <p>One Kozlov-Maz'ya sweep is φ ← Fφ + z, where F = 1 − gap and z = gap·φ̄. Every value is finite, and the gain is
 * never zero: see {@link Problem#DEEPEST_DECAY}.
 *
 * @param gap 1 − F, computed without forming F
 */
public record Response(double gap, double gain, double coupling, double output, double feedthrough) {
    /** The fixed point z/(1 − F) of the sweep. */
    public double limit(double primary, double auxiliary) {
        return output * (primary - coupling * auxiliary) / gain + feedthrough * auxiliary;
    }
}
