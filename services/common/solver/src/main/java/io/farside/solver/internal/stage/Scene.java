package io.farside.solver.internal.stage;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.problem.Problem;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Dense;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * What a frame's coefficients refer to.
 *
 * @param samples where the inputs were measured, without axes of a single sample
 * @param result where the result is wanted, in the shape that the user gave
 * @param scale a power of two near the data's size; all coefficients are in units of it, so none overflows
 */
public record Scene(Problem problem, Box box, Layout samples, Layout result, double scale) {
    /** The result's layout with the box's number of axes. */
    Layout target() {
        return result.dimensions() == box.dimensions() ? result : samples;
    }

    /** The wavenumber of half a wave across the samples, along the axis on which they spread furthest. */
    double windowFundamental() {
        double widest = 0;
        for (int axis = 0; axis < box.dimensions(); axis++) {
            double spread;
            if (samples instanceof Layout.Grid grid) {
                spread = grid.axes().get(axis).count() * grid.axes().get(axis).spacing();
            } else {
                DoubleSummaryStatistics range =
                        Arrays.stream(Positions.along(samples, axis)).summaryStatistics();
                spread = range.getMax() - range.getMin();
            }
            widest = Math.max(widest, spread);
        }
        return Math.PI / widest;
    }

    /** The sought field in the user's units. */
    double[] values(Modes modes, double[] coefficients, double[] plane) {
        double[] values = Basis.of(modes, target()).evaluate(coefficients);
        Plane.add(values, 1, plane, box, target());
        values = Dense.scaled(values, scale);
        if (problem.seeksValue() && !SteadyState.vanishes(box)) {
            Dense.addScaled(values, 1, SteadyState.at(box, target()));
        }
        return values;
    }

    Field field(double[] values) {
        if (!Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    "The result is too large for a 64-bit number. Lower the cutoff or the steps, or use larger units.");
        }
        return new Field(result, values);
    }
}
