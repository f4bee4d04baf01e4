package io.farside.solver.internal.options;

import java.util.Locale;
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

    DIFFUSIVITY("D", "The diffusivity, such as 12mm^2/s; or a file of one value for each cell, in m^2/s."),
    SPEED("C", "The wave speed, such as 340m/s; or a file of one value for each cell, in m/s."),
    TIME("T", "The time that passed, such as 2ms."),
    DEPTH("D", "The distance from the measured face to the hidden one, such as 20mm."),
    WANT(
            "WHAT",
            "What to find on the hidden face: value (default), gradient, or flux (in W/m2, positive towards the measured face)."),
    INSULATED("", "Nothing flows through the measured face, so its gradient is zero."),
    DECAYING("", "The field is a potential with no source on the near side."),

    MEASURED_FLUX("", "Frames bring flux in place of gradient. The command line sets this when given that file."),
    CONVECTION("H", "The measured face is cooled with this coefficient, in W/(m2 K). Needs ambient."),
    EMISSIVITY("E", "The measured face also radiates to ambient, with this emissivity."),
    CONDUCTIVITY("K", "The wall's conductivity, in W/(m K)."),
    LAYER(
            "THICKNESS:CONDUCTIVITY[,...]",
            "The wall's layers from the measured face on, in place of depth and conductivity."),
    OUTER_RADIUS("R", "The wall is a pipe measured from outside. Each row of samples goes once round it."),

    AMBIENT("U", "The temperature of the surroundings, such as 20, 20C, 293K or 68F."),
    TEMPERATURE_UNIT("C|K|F", "The data's scale. Default: that of ambient, or else C."),
    MODES("N", "How many modes to compute for a mask or a map. Default: as many as matter and take a minute."),
    SPACING("DX[,DY[,DZ]]", "The distance between samples; x runs along a row. Default: the file's coordinates."),
    SAMPLES("KIND", "cells (default): the edge is half a spacing beyond the outer samples. nodes: it is on them."),
    EDGES(
            "KIND[,...]",
            "open (default: the body goes on, unseen), insulated, fixed:VALUE, periodic or convective:B. One for all sides, one for each axis, or one for each side in the order"
                    + " x low, x high, y low, y high, z low, z high."),
    GRID("FROM:TO:COUNT[,...]", "Give the result on this grid, x first. Default: where the samples are."),
    MIN("U", "The result cannot be below this, as 0 for a concentration."),
    MAX("U", "The result cannot be above this."),
    METHOD("NAME", "soft (default), cutoff (the paper's R_n) or iterate (the paper's k-th iterate)."),
    CUTOFF("N", "The largest wavenumber to recover, in rad/m. Default: chosen from the data."),
    STEPS("K", "Give the plain K-th iterate of the data as it is. Default: chosen from the data."),
    SMOOTHING("H", "auto (default), none, or a length H, which keeps wavenumbers up to 1/H."),
    GAMMA("G", "The iteration's step size. Default: the largest that does not overshoot."),
    NOISE("S[,S]", "The noise's standard deviation, if known: one for all inputs, or one for each."),
    BOUND("M", "A bound on the result's Sobolev norm. With noise and smoothness it gives the paper's a priori choice."),
    SMOOTHNESS("R", "The order of that Sobolev norm.");

    private static final Pattern WORD_START = Pattern.compile("_(.)");

    private final String label;
    private final String description;

    Option(String label, String description) {
        this.label = label;
        this.description = description;
    }

    public String key() {
        return WORD_START
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
    }

    public String label() {
        return label;
    }

    public String description() {
        return description;
    }
}
