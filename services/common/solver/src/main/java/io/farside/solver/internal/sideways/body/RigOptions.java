package io.farside.solver.internal.sideways.body;

import io.farside.solver.InvalidInputException;
import io.farside.solver.OptionInfo;
import io.farside.solver.internal.options.Dimension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the options of sideways-heat, with errors that name the option. */
public final class RigOptions {
    public static final List<OptionInfo> ALL = List.of(
            new OptionInfo(
                    "sensor",
                    "COLUMN@DEPTH",
                    "A column of the log and its depth below the hidden surface, such as TC1@5mm. Repeat it for each sensor."),
            new OptionInfo("diffusivity", "D", "The diffusivity, such as 12mm^2/s."),
            new OptionInfo(
                    "conductivity",
                    "K",
                    "The conductivity in W/m/K. It adds the heat flux in W/m2, positive into the body."),
            new OptionInfo(
                    "temperatureUnit",
                    "C|K|F",
                    "The readings' scale, for the heat flux. Default: F if the log's headings say so, and otherwise C or K."),
            new OptionInfo(
                    "back",
                    "KIND",
                    "measured (default: the deepest sensor is the back boundary), insulated, or deep (heat never reaches the back)."),
            new OptionInfo("thickness", "L", "The distance from the hidden surface to an insulated back."),
            new OptionInfo("loss", "M", "The rate of side loss in 1/s, as in u_t = D u_xx - M (u - ambient)."),
            new OptionInfo("ambient", "U", "The temperature around the sides, in the log's own unit."),
            new OptionInfo(
                    "calibration",
                    "S",
                    "How far a sensor may read high or low throughout (one standard deviation), for the error bands to allow for."));

    /** Only a stream takes it. */
    private static final String DELAY = "delay";

    private static final int MAX_SENSORS = 16;
    private static final double MAX_DEPTH_RATIO = 1e4;
    private static final Pattern SENSOR = Pattern.compile("\\G(.+?)@([^@,]+)(?:,|$)", Pattern.DOTALL);
    private static final Pattern PER_METRE_KELVIN = Pattern.compile("\\s*W/(m/K|m[ .*·]?K|\\(m[ .*·]?K\\))$");

    private record Sensor(String name, double depth) {}

    private final Map<String, String> given;

    private RigOptions(Map<String, String> given) {
        this.given = given;
    }

    public static Rig parse(Map<String, String> options) {
        List<String> known = Stream.concat(ALL.stream().map(OptionInfo::name), Stream.of(DELAY))
                .toList();
        for (String key : options.keySet()) {
            if (!known.contains(key)) {
                throw new InvalidInputException("'" + key + "' is not a setting of sideways-heat. Its settings are "
                        + String.join(", ", known) + ".");
            }
        }
        return new RigOptions(options).rig();
    }

    private Rig rig() {
        List<Sensor> sensors = sensors();
        Rig.Back back = back();
        double[] depths = sensors.stream().mapToDouble(Sensor::depth).toArray();
        if (back == Rig.Back.MEASURED && depths[0] == depths[depths.length - 1]) {
            throw new InvalidInputException(
                    "a measured back needs sensors at two depths. With one, set back to deep, or to insulated with a thickness.");
        }
        double loss = loss();
        return new Rig(
                sensors.stream().map(Sensor::name).toList(),
                depths,
                positive("diffusivity", Dimension.DIFFUSIVITY, required("diffusivity")),
                back,
                thickness(back, depths),
                loss,
                ambient(loss),
                text("conductivity").map(RigOptions::conductivity).orElse(Double.NaN),
                degree(),
                text("calibration")
                        .map(text -> positive("calibration", Dimension.NUMBER, text))
                        .orElse(0.0),
                text(DELAY)
                        .map(text -> notNegative(DELAY, Dimension.TIME, text))
                        .orElse(Double.NaN));
    }

    private List<Sensor> sensors() {
        String text = required("sensor");
        List<Sensor> sensors = new ArrayList<>();
        Matcher matcher = SENSOR.matcher(text);
        int end = 0;
        while (matcher.find()) {
            String name = matcher.group(1).strip();
            if (sensors.stream().anyMatch(sensor -> sensor.name().equals(name))) {
                throw new InvalidInputException("sensor " + name + " is given twice.");
            }
            sensors.add(new Sensor(name, notNegative("the depth of " + name, Dimension.LENGTH, matcher.group(2))));
            if (sensors.size() > MAX_SENSORS) {
                throw new InvalidInputException("sideways-heat takes up to " + MAX_SENSORS + " sensors.");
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

    private Rig.Back back() {
        String text = text("back").orElse("measured");
        return Arrays.stream(Rig.Back.values())
                .filter(back -> back.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "back must be one of measured, insulated, deep, but is '" + text + "'."));
    }

    private double thickness(Rig.Back back, double[] depths) {
        if (back != Rig.Back.INSULATED) {
            if (given.containsKey("thickness")) {
                throw new InvalidInputException("thickness is used only when back is insulated.");
            }
            return Double.NaN;
        }
        String text = required("thickness");
        double thickness = positive("thickness", Dimension.LENGTH, text);
        if (thickness < depths[depths.length - 1]) {
            throw new InvalidInputException(
                    "thickness is " + text + ", but a sensor lies deeper than that. A bare number is in metres.");
        }
        if (depths[0] > 0 && thickness > MAX_DEPTH_RATIO * depths[0]) {
            throw new InvalidInputException("thickness is " + text
                    + ", over 10,000 times the first sensor's depth. Check its unit, or set back to deep.");
        }
        return thickness;
    }

    private double loss() {
        String text = text("loss").orElse("0");
        int slash = text.indexOf('/');
        if (slash < 0) {
            return notNegative("loss", Dimension.NUMBER, text);
        }
        return notNegative("loss", Dimension.NUMBER, text.substring(0, slash).replaceFirst("\\s+1\\s*$", ""))
                / positive("the time under loss", Dimension.TIME, "1 " + text.substring(slash + 1));
    }

    private double ambient(double loss) {
        if (given.containsKey("ambient") && !given.containsKey("loss")) {
            throw new InvalidInputException("ambient is used only with loss.");
        }
        return loss > 0 ? Dimension.NUMBER.parse("ambient, in the log's own unit,", required("ambient")) : 0;
    }

    private double degree() {
        String text = text("temperatureUnit").orElse("");
        return switch (text.replace("°", "").toUpperCase(Locale.ROOT)) {
            case "" -> Double.NaN;
            case "C", "K" -> 1;
            case "F" -> 5.0 / 9;
            default ->
                throw new InvalidInputException("temperatureUnit must be one of C, K, F, but is '" + text + "'.");
        };
    }

    private static double conductivity(String text) {
        return positive(
                "conductivity, in W/m/K,",
                Dimension.NUMBER,
                PER_METRE_KELVIN.matcher(text).replaceFirst(""));
    }

    private Optional<String> text(String name) {
        return Optional.ofNullable(given.get(name)).map(String::strip);
    }

    private String required(String name) {
        return text(name)
                .orElseThrow(() -> new InvalidInputException("sideways-heat needs " + name + ". "
                        + ALL.stream()
                                .filter(option -> option.name().equals(name))
                                .findFirst()
                                .orElseThrow()
                                .description()));
    }

    private static double notNegative(String name, Dimension dimension, String text) {
        return dimension.parse(name, text) == 0 ? 0 : positive(name, dimension, text);
    }

    private static double positive(String name, Dimension dimension, String text) {
        double value = dimension.parse(name, text);
        if (value < 1e-20 || value > 1e20) {
            throw new InvalidInputException(
                    name + " must be positive, from 1e-20 to 1e20 in SI units, but is " + text + ".");
        }
        return value;
    }
}
