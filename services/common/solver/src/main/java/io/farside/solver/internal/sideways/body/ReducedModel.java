package io.farside.solver.internal.sideways.body;

import io.farside.solver.internal.numeric.Dense;
import java.util.Optional;

/**
 * The body as a few modes. Heat f that enters at a depth drives each as z' = −rate z + shape(depth) f, and the
 * temperature at a depth is the sum of shape(depth) z. Heat is per area of the hidden surface, over the conductivity
 * there. Lengths are in {@code unit} metres, and times in {@link Rig#timeAcross} that length.
 *
 * @param rates without the side loss, ascending; the first is 0, and its mode is uniform
 * @param shapes at the surface, and then at each sensor
 * @param profile the shapes everywhere; kept between frames only if a length is in doubt
 */
public record ReducedModel(double unit, double[] rates, double[][] shapes, Optional<Profile> profile) {
    private static final double UNMOVED = 1e-12; // In the model's unit. A smaller shift is rounding

    /** The same modes for a rig with other lengths, so that a state means the same in both. */
    public ReducedModel moved(Rig from, Rig to) {
        double stretched = unit * (to.anchor() / from.anchor());
        double[][] moved = shapes.clone();
        for (int sensor = 0; sensor < from.count(); sensor++) {
            double before = from.depths()[sensor] / unit;
            double after = to.depths()[sensor] / stretched;
            if (Math.abs(after - before) > UNMOVED) {
                moved[sensor + 1] =
                        Dense.plus(shapes[sensor + 1], 1, profile.orElseThrow().change(before, after));
            }
        }
        return new ReducedModel(stretched, rates, moved, profile);
    }

    public ReducedModel withoutProfile() {
        return new ReducedModel(unit, rates, shapes, Optional.empty());
    }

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
