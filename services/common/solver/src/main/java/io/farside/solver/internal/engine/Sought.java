package io.farside.solver.internal.engine;

/**
 * What a result's values are.
 *
 * @param name heads them in a table
 * @param unit their own, or else what follows the data's: nothing, or a divisor such as /s
 */
public record Sought(String name, String unit) {
    public static final Sought VALUE = new Sought("value", "");

    /** Empty if it depends on the data's unit, and that is empty. */
    public String unitFor(String dataUnit) {
        boolean own = !unit.isEmpty() && !unit.startsWith("/");
        return own ? unit : dataUnit.isEmpty() ? "" : dataUnit + unit;
    }
}
