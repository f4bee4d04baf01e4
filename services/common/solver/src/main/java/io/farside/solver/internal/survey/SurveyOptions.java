package io.farside.solver.internal.survey;

import io.farside.solver.Layout;
import io.farside.solver.internal.options.Constant;
import java.util.List;

/**
 * What the user has asked of a survey.
 *
 * @param level the result's height; unless it is {@code absolute}, from the readings' mean height
 * @param spacings x first; empty where the data's coordinates are to be used
 * @param grid where the result is wanted, slowest axis first; empty for the readings' own places
 * @param noise the stated deviation of a reading, or 0
 */
public record SurveyOptions(
        double level,
        boolean absolute,
        boolean gradient,
        List<Double> spacings,
        List<Layout.Axis> grid,
        double noise,
        double min,
        double max,
        List<Constant> constants) {}
