package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.Option;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The body and the sensors in it, in SI units.
 *
 * @param sensors their names, shallowest first
 * @param offset what each sensor reads too high
 * @param constants as they were stated, even in a rig that has been moved {@link #at} others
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
        Constant offset,
        Optional<Double> delay,
        List<Constant> constants) {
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
    private static final double SHALLOWEST_BACK = 0.2; // Of its stated depth, so that no doubt leaves no body
    static final double MOST_DEPTH_RATIO = 1e4; // To the first depth. A thicker body is as good as a deep one

    /** The name of the constant that is a sensor's depth. */
    static String depthOf(String sensor) {
        return Option.SENSOR.key() + "." + sensor;
    }

    /** With each constant so many spreads from its stated value. Sensors stay within the body. */
    public Rig at(double[] deviations) {
        Map<String, Double> values = new HashMap<>();
        IntStream.range(0, deviations.length)
                .forEach(i ->
                        values.put(constants.get(i).name(), constants.get(i).at(deviations[i])));
        double[] moved = sensors.stream()
                .mapToDouble(name -> Math.max(0, values.getOrDefault(depthOf(name), 0.0)))
                .toArray();
        Back behind =
                back instanceof Insulated ? new Insulated(values.getOrDefault(Option.THICKNESS.key(), 0.0)) : back;
        if (back instanceof Measured) {
            moved[count() - 1] = Math.max(moved[count() - 1], SHALLOWEST_BACK * deepest());
        }
        double end = behind instanceof Insulated wall
                ? wall.thickness()
                : back instanceof Measured ? moved[count() - 1] : Double.MAX_VALUE;
        Arrays.setAll(moved, sensor -> Math.min(moved[sensor], end));
        return new Rig(
                sensors,
                moved,
                values.getOrDefault(Option.DIFFUSIVITY.key(), diffusivity),
                behind,
                values.getOrDefault(Option.LOSS.key(), loss),
                surroundings.at(values.getOrDefault(Option.AMBIENT.key(), surroundings.ambient())),
                Optional.ofNullable(values.get(Option.CONDUCTIVITY.key())),
                offset,
                delay,
                constants);
    }

    public Rig withDiffusivity(double other) {
        return new Rig(sensors, depths, other, back, loss, surroundings, conductivity, offset, delay, constants);
    }

    /** The length that a model of this rig is stretched by, when it is moved to another. */
    double anchor() {
        return back instanceof Measured ? deepest() : thickness().orElse(1.0);
    }

    /** One spread of a sensor's offset, in the unit of readings whose degree has this size in kelvin. */
    public double offsetSpread(double degree) {
        return offset.spread() / (offset.written() == Constant.Written.WITH_UNIT ? degree : 1);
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
        return redundant() || offset.isDoubtful();
    }

    /** Whether the sensors can contradict each other, which shows up offsets and wrong constants. */
    public boolean redundant() {
        return count() > sources();
    }
}
