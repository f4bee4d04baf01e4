package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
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
    public record Measured() implements Back {}

    public record Insulated(double thickness) implements Back {}

    /** Heat never reaches the back. */
    public record Deep() implements Back {}

    /** Whatever is faster than this share of {@link #diffusionTime} fades a millionfold on its way in. */
    private static final double FINEST = 1.0 / 150;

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
        return depths[sensor] * depths[sensor] / diffusivity;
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
        return count() > (back instanceof Measured ? 2 : 1);
    }
}
