package io.farside.solver.internal.modal.prior;

import io.farside.solver.internal.numeric.Elementary;
import java.util.Arrays;

/** A family of positive functions of the wavenumber. Where there is a level, its logarithm is the first parameter. */
sealed interface SpectralCurve {
    /** An empty table. By default the first parameter is the level, and the others matter everywhere. */
    default Curve table(double[] wavenumbers, int parameters) {
        Curve curve = new Curve(wavenumbers, new double[parameters][wavenumbers.length]);
        Arrays.fill(curve.slopes[0], 1);
        return curve;
    }

    /**
     * Fills the table for the parameters from {@code p[at]} on, and returns how many of its entries count.
     *
     * @param negligible a shape that only falls may stop at the first entry that is below this
     */
    int fill(Curve curve, double[] p, int at, double[] negligible);

    record Flat() implements SpectralCurve {
        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            Arrays.fill(curve.logs, p[at]);
            Arrays.fill(curve.values, Math.exp(p[at]));
            return curve.values.length;
        }
    }

    /** (1 + (k/corner)²/power)^−power, by log corner and log(power − leastPower). A Gaussian is its limit. */
    record Matern(double leastPower) implements SpectralCurve {
        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            double level = p[at];
            double excess = Math.exp(p[at + 2]);
            double power = leastPower + excess;
            double factor = Math.exp(-2 * p[at + 1]) / power;
            double[] k = curve.wavenumbers;
            double[] byCorner = curve.slopes[1];
            double[] byPower = curve.slopes[2];
            for (int i = 0; i < k.length; i++) {
                double x = k[i] * k[i] * factor;
                double log = Elementary.log(1 + x);
                double share = x / (1 + x);
                byCorner[i] = 2 * power * share;
                byPower[i] = excess * (share - log);
                if (curve.set(i, level - power * log) < negligible[i]) {
                    return i;
                }
            }
            return curve.values.length;
        }
    }

    /** exp(−(k/corner)^steepness), by log corner and log steepness: a field that ends at some wavenumber. */
    record Shelf() implements SpectralCurve {
        private static final double STEEPEST = 7; // exp(−e⁷) is 0 already, and the slopes stay finite

        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            double steepness = Math.exp(p[at + 2]);
            for (int i = 0; i < curve.wavenumbers.length; i++) {
                double exponent = Math.min(steepness * (Elementary.log(curve.wavenumbers[i]) - p[at + 1]), STEEPEST);
                double fall = Elementary.exp(exponent);
                curve.slopes[1][i] = steepness * fall;
                curve.slopes[2][i] = -exponent * fall;
                if (curve.set(i, p[at] - fall) < negligible[i]) {
                    return i;
                }
            }
            return curve.values.length;
        }
    }

    /** A peak away from zero, by log centre, log width and log tail power: (1 + x²/2power)^−power. */
    record Ring(double leastWidth) implements SpectralCurve {
        /** Relative to its centre, a narrower peak would fall between the wavenumbers at which spectra are tabulated. */
        private static final double NARROWEST = 0.008;

        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            double centre = Math.exp(p[at + 1]);
            double ownWidth = Math.exp(p[at + 2]);
            double perWidth = 1 / (ownWidth + leastWidth + NARROWEST * centre);
            double power = 1 + Math.exp(p[at + 3]);
            double factor = 0.5 / power;
            for (int i = 0; i < curve.wavenumbers.length; i++) {
                double offset = (curve.wavenumbers[i] - centre) * perWidth;
                double x = offset * offset * factor;
                double log = Elementary.log(1 + x);
                double damping = 1 / (1 + x);
                curve.slopes[1][i] = offset * (1 + NARROWEST * offset) * centre * perWidth * damping;
                curve.slopes[2][i] = offset * offset * ownWidth * perWidth * damping;
                curve.slopes[3][i] = (power - 1) * (x * damping - log);
                if (curve.set(i, p[at] - power * log) < negligible[i] && offset > 0) {
                    return i;
                }
            }
            return curve.values.length;
        }
    }

    /** (k/reference)^−exponent. */
    record PowerLaw(double reference) implements SpectralCurve {
        @Override
        public Curve table(double[] wavenumbers, int parameters) {
            Curve curve = SpectralCurve.super.table(wavenumbers, parameters);
            Arrays.setAll(curve.slopes[1], i -> -Math.log(wavenumbers[i] / reference));
            return curve;
        }

        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            for (int i = 0; i < curve.values.length; i++) {
                curve.set(i, p[at] + p[at + 1] * curve.slopes[1][i]);
            }
            return curve.values.length;
        }
    }

    /** Another shape, faded out below a wavenumber. It is only for noise, of which nothing is negligible. */
    record Above(double wavenumber, SpectralCurve shape) implements SpectralCurve {
        @Override
        public Curve table(double[] wavenumbers, int parameters) {
            Curve curve = shape.table(wavenumbers, parameters);
            for (int i = 0; i < wavenumbers.length; i++) {
                curve.offsets[i] = -3 * Elementary.log(1 + wavenumber * wavenumber / (wavenumbers[i] * wavenumbers[i]));
            }
            return curve;
        }

        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            return shape.fill(curve, p, at, negligible);
        }
    }

    /** A free factor: its logarithm is a quadratic B-spline in log(1 + k/knee), and zero beyond the last knot. */
    record Spline(double knee, double step, int knots) implements SpectralCurve {
        @Override
        public Curve table(double[] wavenumbers, int parameters) {
            Curve curve = new Curve(wavenumbers, new double[knots][]);
            double[] positions = new double[wavenumbers.length];
            Arrays.setAll(positions, i -> Elementary.log(1 + wavenumbers[i] / knee) / step);
            int first = 0;
            int end = 0;
            for (int knot = 0; knot < knots; knot++) {
                while (first < positions.length && positions[first] < knot - 1.5) {
                    first++;
                }
                while (end < positions.length && positions[end] < knot + 1.5) {
                    end++;
                }
                curve.firsts[knot] = first;
                curve.slopes[knot] = new double[end - first];
                for (int i = first; i < end; i++) {
                    double distance = Math.abs(positions[i] - knot);
                    curve.slopes[knot][i - first] =
                            distance < 0.5 ? 0.75 - distance * distance : (1.5 - distance) * (1.5 - distance) / 2;
                }
            }
            return curve;
        }

        @Override
        public int fill(Curve curve, double[] p, int at, double[] negligible) {
            Arrays.fill(curve.logs, 0);
            for (int knot = 0; knot < knots; knot++) {
                double[] slope = curve.slopes[knot];
                int first = curve.firsts[knot];
                for (int i = 0; i < slope.length; i++) {
                    curve.logs[first + i] += p[at + knot] * slope[i];
                }
            }
            int reached = curve.firsts[knots - 1] + curve.slopes[knots - 1].length;
            for (int i = 0; i < reached; i++) {
                curve.set(i, curve.logs[i]);
            }
            Arrays.fill(curve.values, reached, curve.values.length, 1);
            return curve.values.length;
        }
    }
}
