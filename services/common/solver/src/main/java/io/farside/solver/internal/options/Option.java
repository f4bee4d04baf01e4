package io.farside.solver.internal.options;

import io.farside.solver.OptionInfo;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Every input and option that a problem can take. The command line and stream definitions are built from this. */
public enum Option {
    LATER("FILE", "The field as measured, after the time has passed."),
    FIRST("FILE", "The displacement at the start."),
    SECOND("FILE", "The displacement after the time has passed."),
    VALUE("FILE", "The field on the measured face."),
    GRADIENT("FILE", "Its derivative by depth there. Depth runs from the measured face into the body."),
    FLUX("FILE", "In place of gradient: the heat flux that leaves the body through the measured face, in W/m2."),
    MASK("FILE", "The body's shape: nonzero inside it. The result is NaN outside."),
    GUESS("FILE", "Where the iteration starts. Default: zero."),
    HEIGHT("FILE", "With toHeight: each reading's height, in metres. A table's column of this name serves too."),
    SD("FILE", "Each reading's own noise, as a standard deviation. A table's column of this name serves too."),
    LOG("FILE", "The sensors' readings, with a column of times."),

    DIFFUSIVITY(
            "D",
            Dimension.DIFFUSIVITY,
            "The diffusivity, such as 12mm^2/s; or a file of one value for each cell, in m^2/s."),
    SPEED("C", Dimension.SPEED, "The wave speed, such as 340m/s; or a file of one value for each cell, in m/s."),
    TIME("T", Dimension.TIME, "The time that passed, such as 2ms."),
    DEPTH("D", Dimension.LENGTH, "The distance from the measured face to the hidden one, such as 20mm."),
    TO_HEIGHT(
            "H",
            Dimension.LENGTH,
            "With decaying, in place of depth: the result's height, counted as the readings' heights are. It may be above them."),
    WANT(
            "WHAT",
            "What to find on the hidden face: value (default), gradient, or flux (in W/m2, positive towards the measured face)."),
    INSULATED("", "Nothing flows through the measured face, so its gradient is zero."),
    DECAYING("", "The field is a potential with no source on the near side."),

    MEASURED_FLUX("", "Frames bring flux in place of gradient. The command line sets this when given that file."),
    CONVECTION("H", "The measured face is cooled with this coefficient, in W/(m2 K). Needs ambient."),
    EMISSIVITY("E", "The measured face also radiates to ambient, with this emissivity."),
    CONDUCTIVITY("K", Dimension.CONDUCTIVITY, "The wall's conductivity, in W/(m K)."),
    LAYER(
            "THICKNESS:CONDUCTIVITY[,...]",
            "The wall's layers from the measured face on, in place of depth and conductivity."),
    OUTER_RADIUS(
            "R", Dimension.LENGTH, "The wall is a pipe measured from outside. Each row of samples goes once round it."),

    AMBIENT("U", "The temperature of the surroundings, such as 20, 20C, 293K or 68F."),
    TEMPERATURE_UNIT("C|K|F", "The data's scale. Default: that of ambient, or else C."),

    SENSOR(
            "COLUMN@DEPTH",
            "A column of the log and its depth below the hidden surface, such as TC1@5mm. Repeat it for each sensor."),
    BACK(
            "KIND",
            "measured (default: the deepest sensor is the back boundary), insulated, or deep (heat never reaches the back)."),
    THICKNESS("L", Dimension.LENGTH, "The distance from the hidden surface to an insulated back."),
    LOSS("M", Dimension.RATE, "The rate of side loss in 1/s, as in u_t = D u_xx - M (u - ambient)."),
    CALIBRATION(
            "S",
            "How far a sensor may read high or low throughout (one standard deviation), for the error bands to allow for."),
    DELAY("T", Dimension.TIME, "How far a stream's running estimate lies behind its newest reading."),
    DOUBT(
            "typical",
            "Give each constant without a doubt of its own a usual one, for the error band. To state a doubt, write VALUE+-SD, as in 9mm^2/s+-30%."),
    MODES("N", "How many modes to compute for a mask or a map. Default: as many as matter and take a minute."),
    SPACING(
            "DX[,DY[,DZ]]",
            Dimension.LENGTH,
            "The distance between samples; x runs along a row. Default: the file's coordinates."),
    SAMPLES("KIND", "cells (default): the edge is half a spacing beyond the outer samples. nodes: it is on them."),
    EDGES(
            "KIND[,...]",
            "open (default: the body goes on, unseen), insulated, fixed:VALUE, periodic or convective:B. One for all sides, one for each axis, or one for each side in the order"
                    + " x low, x high, y low, y high, z low, z high."),
    GRID("FROM:TO:COUNT[,...]", "Give the result on this grid, x first. Default: where the samples are."),
    MIN("U", "The result cannot be below this, as 0 for a concentration."),
    MAX("U", "The result cannot be above this."),
    METHOD("NAME", "soft (default), cutoff (the paper's R_n) or iterate (the paper's k-th iterate)."),
    PRIOR(
            "KIND",
            "auto (default) sharpens hot spots and edges where the data shows them. uniform takes the field as equally rough everywhere."),
    CUTOFF("N", Dimension.WAVENUMBER, "The largest wavenumber to recover, in rad/m. Default: chosen from the data."),
    STEPS("K", "Give the plain K-th iterate of the data as it is. Default: chosen from the data."),
    SMOOTHING("H", Dimension.LENGTH, "auto (default), none, or a length H, which keeps wavenumbers up to 1/H."),
    GAMMA("G", "The iteration's step size. Default: the largest that does not overshoot."),
    NOISE("S[,S]", "The noise's standard deviation, if known: one for all inputs, or one for each."),
    BOUND("M", "A bound on the result's Sobolev norm. With noise and smoothness it gives the paper's a priori choice."),
    SMOOTHNESS("R", "The order of that Sobolev norm.");

    /** Repeating the flag of one of these is the same as listing its values with commas. */
    public static final Set<Option> REPEATABLE = Set.of(LAYER, SENSOR);

    /** A file can give these cell by cell. The option is then {@link #MAP}, and the file an input of the same name. */
    public static final List<Option> MAPPABLE = List.of(DIFFUSIVITY, SPEED);

    public static final String MAP = "map";

    private final String key;
    private final String label;
    final Dimension dimension;
    private final String description;

    Option(String label, String description) {
        this(label, Dimension.NUMBER, description);
    }

    Option(String label, Dimension dimension, String description) {
        this.key = Pattern.compile("_(.)")
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
        this.label = label;
        this.dimension = dimension;
        this.description = description;
    }

    /** Its name in a definition, in camelCase. */
    public String key() {
        return key;
    }

    public OptionInfo info() {
        return info(description);
    }

    /** In other words, for a problem in which the usual ones would mislead. */
    public OptionInfo info(String ownDescription) {
        return new OptionInfo(key, label, ownDescription);
    }
}
