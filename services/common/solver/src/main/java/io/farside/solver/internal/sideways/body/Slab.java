package io.farside.solver.internal.sideways.body;

/**
 * The body as a few modes. Heat f that enters at a depth drives each as z' = −rate z + shape(depth) f, and the
 * temperature at a depth is the sum of shape(depth) z. Lengths are in {@code unit}, times in unit²/D.
 *
 * @param unit in metres
 * @param rates without the side loss, ascending; the first mode is uniform
 * @param shapes at the surface, and then at each sensor
 */
public record Slab(double unit, double[] rates, double[][] shapes) {
    public int size() {
        return rates.length;
    }

    public double[] atSurface() {
        return shapes[0];
    }

    public double[] atSensor(int sensor) {
        return shapes[sensor + 1];
    }

    public double[] atDeepest() {
        return shapes[shapes.length - 1];
    }

    public double seconds(Rig rig) {
        return unit * unit / rig.diffusivity();
    }
}
