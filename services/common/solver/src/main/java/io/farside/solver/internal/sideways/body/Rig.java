package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.options.Option;
import java.util.List;
import java.util.Optional;

/**
 * The body and the sensors in it, in SI units.
 *
 * @param sensors their names, shallowest first
 * @param calibration the standard deviation of a sensor's offset, or 0 if it was not given
 * @param delay how old a stream's running estimate is; empty to let the depth decide
 */
public record Rig(
        List<String> sensors,
        double[] depths,
        double diffusivity,
        Back back,
        double loss,
        Surroundings surroundings,
        Optional<Double> conductivity,
        double calibration,
        Optional<Double> delay) {
    /** What lies behind the sensors. */
    public sealed interface Back {}

    /** The deepest sensor is the boundary. */
    record Measured() implements Back {}

    record Insulated(double thickness) implements Back {}

    /** Heat never reaches the back. */
    record Deep() implements Back {}

    private static final double FINEST = 1.0 / 150; // Of the diffusion time. Anything faster fades a millionfold
    private static final double GOES_ON = 5; // Empirical: a body this many times its last depth acts as endless
    private static final double DIFFUSION_LENGTHS = 3; // Heat that goes this far and back returns as about e^-9
    private static final double LOSS_LENGTHS = 8; // or as e^-16, where the sides lose it
    static final double MOST_DEPTH_RATIO = 1e4; // To the first depth. A thicker body is as good as a deep one

    /** The name of the constant that is a sensor's depth. */
    static String depthOf(String sensor) {
        return Option.SENSOR.key() + "." + sensor;
    }

    public int count() {
        return depths.length;
    }

    public double deepest() {
        return depths[depths.length - 1];
    }

    /** x²/D for the shallowest sensor. */
    public double diffusionTime() {
        return diffusionTime(0);
    }

    public double diffusionTime(int sensor) {
        return timeAcross(depths[sensor]);
    }

    public double timeAcross(double length) {
        return length * length / diffusivity;
    }

    /** At how many depths unknown heat enters: the surface, and a measured back. */
    public int sources() {
        return back instanceof Measured ? 2 : 1;
    }

    /** The depth at which the body is known to end. */
    public Optional<Double> thickness() {
        return back instanceof Insulated wall ? Optional.of(wall.thickness()) : Optional.empty();
    }

    /**
     * The bodies for the likelihood to choose from, for times from a step to a horizon, in seconds. Unknown heat at a
     * measured back can stand for anything behind it, but the body that needs less of it gives the sharper result.
     */
    public List<Conductor> conductors(double step, double horizon) {
        if (back instanceof Measured) {
            return List.of(new Slab(diffusivity, GOES_ON * deepest(), true), new Slab(diffusivity, deepest(), true));
        }
        double reach = Math.min(
                DIFFUSION_LENGTHS * Math.sqrt(diffusivity * horizon), LOSS_LENGTHS * Math.sqrt(diffusivity / loss));
        double nearest = Math.max(depths[0], Math.sqrt(diffusivity * step));
        double endless = 2 * deepest() + Math.max(nearest, Math.min(MOST_DEPTH_RATIO * nearest, reach));
        return List.of(new Slab(diffusivity, thickness().orElse(endless), false));
    }

    /** A copy, which the caller may alter. */
    public double[][] valuesOf(Readings readings) {
        if (readings.values().size() != count()) {
            throw new InvalidInputException("there are " + count() + " sensors, but readings for "
                    + readings.values().size() + ".");
        }
        return readings.values().stream().map(double[]::clone).toArray(double[][]::new);
    }

    /** How old a stream's running estimate is. By default, the time that heat takes to reach the first sensor. */
    public double delay(double interval) {
        return delay.orElse(Math.max(diffusionTime() / 2, 2 * interval));
    }

    /** Readings closer than this are averaged. */
    public double binWidth() {
        return FINEST * diffusionTime();
    }

    public boolean hasOffsets() {
        return redundant() || calibration > 0;
    }

    /** Whether the sensors can contradict each other, which shows up offsets and wrong constants. */
    public boolean redundant() {
        return count() > sources();
    }
}
