package io.farside.solver.internal.modal.frame;

import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.modal.problem.Problem;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Kernels;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.Spectrum;
import io.farside.solver.internal.spectrum.SteadyState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Map;

/**
 * What a frame's coefficients refer to.
 *
 * @param samples where the inputs were measured, without axes of a single sample
 * @param result where the result is wanted, in the shape that the user gave
 * @param scale a power of two near the data's size; all coefficients are in units of it, so none overflows
 * @param vacant for each input from live sensors, the samples where there is none; never changed
 */
public record Scene(
        Problem problem, Spectrum spectrum, Layout samples, Layout result, double scale, Map<String, BitSet> vacant) {
    public Box box() {
        return spectrum.box();
    }

    /** The share of the body that is sampled, by which completed coefficients fall short of their variance. */
    public double fill() {
        return Math.min(1, samples.size() / spectrum.cells());
    }

    /** Whether what was learned in this scene can be used in the next. */
    public boolean continuesIn(Scene next) {
        return problem.equals(next.problem)
                && spectrum.equals(next.spectrum)
                && samples.equals(next.samples)
                && result.equals(next.result)
                && Math.abs(Math.getExponent(scale) - Math.getExponent(next.scale)) < 60;
    }

    /** JSON has no infinity, so a figure that overflows stays at the largest number. */
    public double inUnits(double scaled) {
        return Math.min(scaled * scale, Double.MAX_VALUE);
    }

    /** The result's places within the body, with the body's number of axes. */
    public Layout target() {
        return result.dimensions() == spectrum.dimensions() && !spectrum.isMasked() ? result : samples;
    }

    /** The wavenumber of half a wave across the samples, along the axis on which they spread furthest. */
    public double windowFundamental() {
        double widest = 0;
        for (int axis = 0; axis < spectrum.dimensions(); axis++) {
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
    public double[] values(Modes modes, double[] coefficients, double[] plane) {
        return values(modes, coefficients, plane, new double[target().size()]);
    }

    /** The same, written over an array of the target's size. */
    public double[] values(Modes modes, double[] coefficients, double[] plane, double[] values) {
        // Scaling the few coefficients saves a pass, unless they would leave the range of a double.
        double early = Math.abs(Math.getExponent(scale)) < 400 ? scale : 1;
        Basis.of(modes, target()).evaluate(Dense.scaled(coefficients, early), values);
        Plane.add(values, early, plane, box(), target());
        if (early != scale) {
            Arrays.setAll(values, i -> scale * values[i]);
        }
        if (problem.seeksValue() && !SteadyState.vanishes(box())) {
            Dense.addScaled(values, 1, SteadyState.at(box(), target()));
        }
        return values;
    }

    /** Values at the target as a field, which is NaN outside a mask. */
    public Field field(double[] values) {
        // The sum of squares is far quicker to find, and nearly always settles it.
        if (!Double.isFinite(Kernels.forSamples(values.length).sumOfSquares(values, 0, values.length))
                && !Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    "The result is too large for a 64-bit number. Lower the cutoff or the steps, or use larger units.");
        }
        return new Field(result, spectrum.scatter(values));
    }
}
