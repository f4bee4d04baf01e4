package io.farside.solver.internal.fit;

/** A family of positive functions of the wavenumber. Where there is a level, its logarithm is the first parameter. */
sealed interface Shape {
    /** The logarithm of the function, whose derivatives by {@code p[at]} and on are written to the same places. */
    double log(double k, double[] p, int at, double[] gradient);

    record Flat() implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            gradient[at] = 1;
            return p[at];
        }
    }

    /** (1 + (k/corner)²/power)^−power, by log corner and log(power − leastPower). A Gaussian is its limit. */
    record Matern(double leastPower) implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            double excess = Math.exp(p[at + 2]);
            double power = leastPower + excess;
            double x = k * k * Math.exp(-2 * p[at + 1]) / power;
            double log = Math.log(1 + x);
            gradient[at] = 1;
            gradient[at + 1] = 2 * power * x / (1 + x);
            gradient[at + 2] = excess * (x / (1 + x) - log);
            return p[at] - power * log;
        }
    }

    /** exp(−(k/corner)^steepness), by log corner and log steepness: a field that ends at some wavenumber. */
    record Shelf() implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            double steepness = Math.exp(p[at + 2]);
            double exponent = Math.min(steepness * (Math.log(k) - p[at + 1]), 7);
            double fall = Math.exp(exponent);
            gradient[at] = 1;
            gradient[at + 1] = steepness * fall;
            gradient[at + 2] = -exponent * fall;
            return p[at] - fall;
        }
    }

    /** A peak away from zero, by log centre, log width and log tail power: (1 + x²/2power)^−power. */
    record Ring(double leastWidth) implements Shape {
        /** Relative to its centre, a narrower peak would fall between the wavenumbers at which spectra are tabulated. */
        private static final double NARROWEST = 0.008;

        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            double centre = Math.exp(p[at + 1]);
            double ownWidth = Math.exp(p[at + 2]);
            double width = ownWidth + leastWidth + NARROWEST * centre;
            double power = 1 + Math.exp(p[at + 3]);
            double offset = (k - centre) / width;
            double x = offset * offset / (2 * power);
            double log = Math.log(1 + x);
            gradient[at] = 1;
            gradient[at + 1] = offset * (1 + NARROWEST * offset) * centre / width / (1 + x);
            gradient[at + 2] = offset * offset * ownWidth / width / (1 + x);
            gradient[at + 3] = (power - 1) * (x / (1 + x) - log);
            return p[at] - power * log;
        }
    }

    /** (k/reference)^−exponent. */
    record PowerLaw(double reference) implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            gradient[at] = 1;
            gradient[at + 1] = -Math.log(k / reference);
            return p[at] + p[at + 1] * gradient[at + 1];
        }
    }

    /** Another shape, faded out below a wavenumber. */
    record Above(double wavenumber, Shape shape) implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            return shape.log(k, p, at, gradient) - 3 * Math.log(1 + wavenumber * wavenumber / (k * k));
        }
    }

    /** A free factor: its logarithm is a quadratic B-spline in log(1 + k/knee), and zero beyond the last knot. */
    record Spline(double knee, double step, int knots) implements Shape {
        @Override
        public double log(double k, double[] p, int at, double[] gradient) {
            double position = Math.log(1 + k / knee) / step;
            int nearest = (int) (position + 0.5);
            double offset = position - nearest;
            double sum = 0;
            for (int knot = Math.max(nearest - 1, 0); knot <= nearest + 1 && knot < knots; knot++) {
                double side = 0.5 + (knot - nearest) * offset;
                gradient[at + knot] = knot == nearest ? 0.75 - offset * offset : side * side / 2;
                sum += gradient[at + knot] * p[at + knot];
            }
            return sum;
        }
    }
}
