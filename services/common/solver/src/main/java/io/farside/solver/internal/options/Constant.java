package io.farside.solver.internal.options;

/**
 * A physical constant as the options gave it. Values are in SI units, but a temperature is on the data's scale.
 *
 * @param name its flag in camelCase, and then which of several it is, as in sensor.TC1
 * @param sd its doubt, as one standard deviation
 * @param unstated where it has no doubt and was not declared exact, the doubt that would be typical; otherwise 0
 */
public record Constant(String name, Doubt kind, double value, double sd, double unstated, Written written) {
    /** Whether it came with a unit. */
    public enum Written {
        WITH_UNIT,
        BARE,
        NEEDS_NONE
    }

    /** Its doubt, or else the typical one. */
    public double spread() {
        return sd + unstated;
    }

    /** Its value so many spreads up. A size or a rate varies by factors, so that no doubt takes it below zero. */
    public double at(double deviations) {
        return isFactor() ? value * Math.exp(deviations * spread() / value) : value + deviations * spread();
    }

    /** The size of one spread there. */
    public double spreadAt(double deviations) {
        return isFactor() ? spread() * at(deviations) / value : spread();
    }

    private boolean isFactor() {
        return value > 0 && kind != Doubt.DEPTH && kind != Doubt.AMBIENT && kind != Doubt.EDGE;
    }

    public boolean isDoubtful() {
        return sd > 0;
    }
}
