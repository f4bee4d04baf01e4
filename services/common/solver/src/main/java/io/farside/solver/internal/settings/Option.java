package io.farside.solver.internal.settings;

import java.util.Locale;

/** Every input and option that a problem can take. The command line and stream definitions are built from this. */
public enum Option {
    LATER("FILE", "The field as measured, after the time has passed."),
    FIRST("FILE", "The displacement at the start."),
    SECOND("FILE", "The displacement after the time has passed."),
    VALUE("FILE", "The field on the measured face."),
    GRADIENT("FILE", "Its derivative by depth there. Depth runs from the measured face into the body."),
    GUESS("FILE", "Where the iteration starts. Default: zero."),

    DIFFUSIVITY("D", "The diffusivity, such as 12mm^2/s."),
    SPEED("C", "The wave speed, such as 340m/s."),
    TIME("T", "The time that passed, such as 2ms."),
    DEPTH("D", "The distance from the measured face to the hidden one, such as 20mm."),
    WANT("WHAT", "What to find on the hidden face: value (default) or gradient."),
    INSULATED("", "Nothing flows through the measured face, so its gradient is zero."),
    DECAYING("", "The field is a potential with no source on the near side."),

    SPACING("DX[,DY[,DZ]]", "The distance between samples; x runs along a row. Default: the file's coordinates."),
    SAMPLES("KIND", "cells (default): the edge is half a spacing beyond the outer samples. nodes: it is on them."),
    EDGES(
            "KIND[,...]",
            "open (default: the body goes on, unseen), insulated, fixed:VALUE or periodic. One for all sides, one for each axis, or one for each side in the order"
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

    private final String label;
    private final String description;

    Option(String label, String description) {
        this.label = label;
        this.description = description;
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String label() {
        return label;
    }

    public String description() {
        return description;
    }
}
