package io.farside.solver.internal.modal.estimate;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;

/** What the user knows of the result's range. Either end may be infinite. */
public record Bounds(double min, double max) {
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final int MOST_STEPS = 300;
    private static final double MOST_SAMPLE_STEPS = 3e7;
    private static final double RELAXATION = 1.6;

    /**
     * @param strain the χ² that meeting the bounds cost
     */
    record Met(double[] coefficients, double strain) {}

    double[] clip(double[] values) {
        if (!equals(NONE)) {
            Arrays.setAll(values, i -> Math.max(min, Math.min(max, values[i])));
        }
        return values;
    }

    /**
     * The most probable coefficients within the bounds, by the alternating direction method of multipliers. Unlike
     * clipping, this moves the ringing beside a peak back into the peak, since it alters only what the data leaves open.
     */
    Met meet(Scene scene, Modes modes, double[] start, double[] variances, double[] plane) {
        Layout layout = scene.target();
        Basis basis = Basis.of(modes, layout);
        double[] base = Dense.scaled(scene.values(modes, new double[0], plane), 1 / scene.scale());
        Bounds scaled = new Bounds(min / scene.scale(), max / scene.scale());
        double density = density(basis, modes.size());
        // The penalty holds a sample about as firmly as the least certain modes are held.
        double penalty = 10 * Arrays.stream(variances).sum() / Dense.dot(variances, variances) / density;
        double[] coefficients = start.clone();
        double[] multipliers = new double[base.length];
        int steps = (int) Math.max(40, Math.min(MOST_STEPS, MOST_SAMPLE_STEPS / base.length));
        double[] inside = null;
        for (int step = 0; step < steps && Double.isFinite(penalty); step++) {
            double[] field = basis.evaluate(coefficients);
            Dense.addScaled(field, 1, base);
            double[] shifted = Dense.scaled(field, inside == null ? 1 : RELAXATION);
            if (inside != null) {
                Dense.addScaled(shifted, 1 - RELAXATION, inside);
            }
            Dense.addScaled(shifted, 1, multipliers);
            inside = scaled.clip(shifted.clone());
            if (step == 0 && Arrays.equals(inside, field)) {
                break;
            }
            for (int i = 0; i < field.length; i++) {
                multipliers[i] = shifted[i] - inside[i];
                field[i] -= inside[i] - multipliers[i];
            }
            // Linearised, since the modes are orthonormal on the samples only where those cover the whole box.
            double[] pull = basis.project(field);
            for (int mode = 0; mode < coefficients.length; mode++) {
                double hold = penalty * variances[mode];
                coefficients[mode] =
                        (start[mode] + hold * (density * coefficients[mode] - pull[mode])) / (1 + hold * density);
            }
        }
        double strain = 0;
        for (int mode = 0; mode < start.length; mode++) {
            strain += variances[mode] > 0 ? Math.pow(coefficients[mode] - start[mode], 2) / variances[mode] : 0;
        }
        return new Met(coefficients, strain);
    }

    /** An upper bound on the largest eigenvalue of the modes' overlaps, by power iteration. */
    private static double density(Basis basis, int modes) {
        double[] vector = new double[modes];
        Arrays.setAll(vector, mode -> Math.cos((double) mode * mode));
        double norm = 1;
        for (int step = 0; step < 12; step++) {
            vector = basis.project(basis.evaluate(Dense.scaled(vector, 1 / Math.sqrt(Dense.dot(vector, vector)))));
            norm = Math.sqrt(Dense.dot(vector, vector));
        }
        return 1.2 * norm;
    }
}
