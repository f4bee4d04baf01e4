package io.farside.solver.internal.sideways.body;

/**
 * The body as a few modes. Heat f that enters at a depth drives each as z' = −rate z + shape(depth) f, and the
 * temperature at a depth is the sum of shape(depth) z. Heat is per area of the hidden surface, over the conductivity
 * there. Lengths are in {@code unit} metres, and times in {@link Rig#timeAcross} that length.
 *
 * @param rates without the side loss, ascending; the first is 0, and its mode is uniform
 * @param shapes at the surface, and then at each sensor
 */
public record ReducedModel(double unit, double[] rates, double[][] shapes) {
    public int size() {
        return rates.length;
    }

    /** Where unknown heat enters: source 0 is the surface, and 1 is the deepest sensor. */
    public double[] atSource(int source) {
        return shapes[source == 0 ? 0 : shapes.length - 1];
    }

    public double[] atSensor(int sensor) {
        return shapes[sensor + 1];
    }
}
