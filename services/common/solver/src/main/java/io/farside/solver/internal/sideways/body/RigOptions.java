package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.ProblemInfo;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the options of sideways-heat into a {@link Rig}. */
public final class RigOptions {
    public static final ProblemInfo PROBLEM = new ProblemInfo(
            "sideways-heat",
            "Find a hidden surface's temperature and heat flux over time, from sensors inside the body.",
            List.of(Option.LOG.info()),
            List.of(
                    Option.SENSOR.info(),
                    Option.DIFFUSIVITY.info("The diffusivity, such as 12mm^2/s."),
                    Option.CONDUCTIVITY.info(
                            "The conductivity in W/m/K. It adds the heat flux in W/m2, positive into the body."),
                    Option.TEMPERATURE_UNIT.info(
                            "The readings' scale, for the heat flux. Default: F if the log's headings say so, and otherwise C or K."),
                    Option.BACK.info(),
                    Option.THICKNESS.info(),
                    Option.LOSS.info(),
                    Option.AMBIENT.info("The temperature around the sides, in the log's own unit, or such as 20C."),
                    Option.CALIBRATION.info(),
                    Option.DOUBT.info()));

    private static final int MOST_DIGITS = 20; // Keeps variances, with high powers of the constants, in a double
    private static final int MOST_SENSORS = 16; // The smoother's cost grows as about their cube

    private static final Pattern SENSOR = Pattern.compile("\\G(.+?)@([^@,]+)(?:,|$)", Pattern.DOTALL);

    private record Sensor(String name, double depth) {}

    private RigOptions() {}

    public static Rig parse(Map<String, String> options) {
        OptionReader given = new OptionReader(PROBLEM, options, MOST_DIGITS, Option.DELAY);
        ConstantReader constants = new ConstantReader(given, Map.of());
        List<Sensor> sensors = sensors(constants);
        double[] depths = sensors.stream().mapToDouble(Sensor::depth).toArray();
        double loss = given.text(Option.LOSS)
                .map(text -> constants.notNegative(
                        Option.LOSS.key(), Option.LOSS.key(), Doubt.COOLING, Dimension.RATE, text))
                .orElse(0.0);
        if (given.has(Option.AMBIENT) && !given.has(Option.LOSS)) {
            throw new InvalidInputException("ambient is used only with loss.");
        }
        Rig.Back back = back(constants, depths);

        return new Rig(
                sensors.stream().map(Sensor::name).toList(),
                depths,
                constants.required(Option.DIFFUSIVITY, Doubt.MATERIAL),
                back,
                loss,
                Surroundings.of(constants, loss > 0),
                constants.optional(Option.CONDUCTIVITY, Doubt.MATERIAL),
                constants.offset(),
                given.notNegative(Option.DELAY),
                constants.all());
    }

    private static List<Sensor> sensors(ConstantReader constants) {
        String text = constants.options().requiredText(Option.SENSOR);
        List<Sensor> sensors = new ArrayList<>();
        Matcher matcher = SENSOR.matcher(text);
        int end = 0;
        while (matcher.find()) {
            String name = matcher.group(1).strip();
            if (sensors.stream().anyMatch(sensor -> sensor.name().equals(name))) {
                throw new InvalidInputException("sensor " + name + " is given twice.");
            }
            sensors.add(new Sensor(
                    name,
                    constants.notNegative(
                            Rig.depthOf(name),
                            "the depth of " + name,
                            Doubt.DEPTH,
                            Dimension.LENGTH,
                            matcher.group(2))));
            if (sensors.size() > MOST_SENSORS) {
                throw new InvalidInputException("sideways-heat takes up to " + MOST_SENSORS + " sensors.");
            }
            end = matcher.end();
        }
        if (sensors.isEmpty() || end < text.length()) {
            throw new InvalidInputException(
                    "sensor must be COLUMN@DEPTH, such as TC1@5mm or TC1@2.5mm, but is '" + text + "'.");
        }
        sensors.sort(Comparator.comparingDouble(Sensor::depth));
        return sensors;
    }

    private static Rig.Back back(ConstantReader constants, double[] depths) {
        OptionReader given = constants.options();
        String kind = given.choice(Option.BACK, "measured", "insulated", "deep");
        double deepest = depths[depths.length - 1];
        if (kind.equals("measured") && depths[0] == deepest) {
            throw new InvalidInputException(
                    "a measured back needs sensors at two depths. With one, set back to deep, or to insulated with a thickness.");
        }
        if (!kind.equals("insulated")) {
            if (given.has(Option.THICKNESS)) {
                throw new InvalidInputException("thickness is used only when back is insulated.");
            }
            return kind.equals("deep") ? new Rig.Deep() : new Rig.Measured();
        }
        double thickness = constants.required(Option.THICKNESS, Doubt.SIZE);
        String stated = "thickness is " + given.requiredText(Option.THICKNESS);
        if (thickness < deepest) {
            throw new InvalidInputException(
                    stated + ", but a sensor lies deeper than that. A bare number is in metres.");
        }
        if (depths[0] > 0 && thickness > Rig.MOST_DEPTH_RATIO * depths[0]) {
            throw new InvalidInputException(
                    stated + ", over 10,000 times the first sensor's depth. Check its unit, or set back to deep.");
        }
        return new Rig.Insulated(thickness);
    }
}
