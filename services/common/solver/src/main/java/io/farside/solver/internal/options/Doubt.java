package io.farside.solver.internal.options;

/** The kinds of physical constant, with how well each is usually known and how to know it better. */
public enum Doubt {
    MATERIAL(0.1, 0, "Measure it on a sample of this material, at its working temperature."),
    COOLING(0.3, 0, "Measure the heat that leaves the surface, with a heat flux sensor."),
    EMISSIVITY(0, 0.05, "Measure it against a contact thermometer, or paint the surface."),
    DEPTH(0, 0.3e-3, "Measure how deep the sensor's tip really lies."),
    SIZE(0.01, 0, "Measure it on the part itself."),
    AMBIENT(0, 2, "Measure the temperature beside the body while you record."),
    OFFSET(0, 1, "Calibrate the sensors, or start the log while the whole body is at one temperature."),
    EDGE(0, 0, "Measure what happens at the edges, or leave them open."),
    TIMING(0, 0, "Take it from the instrument's own clock."),
    HEIGHT(0, 0, "Measure the readings' heights against the same datum as the level."),
    SPACING(0, 0, "Measure the size of a pixel, with a ruler in the picture.");

    private final double share;
    private final double size;
    private final String advice;

    Doubt(double share, double size, String advice) {
        this.share = share;
        this.size = size;
        this.advice = advice;
    }

    /** One standard deviation, in SI units. */
    public double typical(double value) {
        return share * value + size;
    }

    public String advice() {
        return advice;
    }
}
