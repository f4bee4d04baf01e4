package io.farside.solver;

import java.util.Arrays;

/** The paper's well-posed problems on a unit line of cells, by finite differences alone: no mode appears here. */
final class FiniteDifferences {
    private final int cells;
    private final String low;
    private final String high;

    FiniteDifferences(int cells, String low, String high) {
        this.cells = cells;
        this.low = low;
        this.high = high;
    }

    private static double ghost(String edge, double inside, double opposite) {
        return switch (edge) {
            case "insulated" -> inside;
            case "periodic" -> opposite;
            default -> 2 * Double.parseDouble(edge.substring("fixed:".length())) - inside;
        };
    }

    private double[] laplacian(double[] u) {
        double[] result = new double[cells];
        for (int i = 0; i < cells; i++) {
            double left = i > 0 ? u[i - 1] : ghost(low, u[0], u[cells - 1]);
            double right = i < cells - 1 ? u[i + 1] : ghost(high, u[cells - 1], u[0]);
            result[i] = (left - 2 * u[i] + right) * cells * cells;
        }
        return result;
    }

    static double[] plus(double[] u, double factor, double[] v) {
        double[] sum = new double[u.length];
        Arrays.setAll(sum, i -> u[i] + factor * v[i]);
        return sum;
    }

    double[] diffuse(double[] start, double time) {
        int steps = (int) Math.ceil(4 * time * cells * cells);
        double[] u = start;
        for (int step = 0; step < steps; step++) {
            u = plus(u, time / steps, laplacian(u));
        }
        return u;
    }

    /** The velocity after a time, which may be negative, at unit speed. */
    double[] velocityAfter(double[] displacement, double[] velocity, double time) {
        int steps = (int) Math.ceil(3 * Math.abs(time) * cells);
        double[] u = displacement;
        double[] v = velocity;
        for (int step = 0; step < steps; step++) {
            v = plus(v, time / steps / 2, laplacian(u));
            u = plus(u, time / steps, v);
            v = plus(v, time / steps / 2, laplacian(u));
        }
        return v;
    }

    /**
     * Laplace's equation across a wall, given the value on one face and the outward derivative on the other, by
     * over-relaxation. Returns the value on the second face and the outward derivative on the first.
     */
    double[][] wall(double[] value, double[] outward, double depth) {
        int layers = (int) Math.round(depth * cells);
        double step = depth / layers;
        double[][] u = new double[layers + 1][];
        Arrays.setAll(u, layer -> value.clone());
        double across = 1 / (step * step);
        double along = (double) cells * cells;
        for (int pass = 0; pass < 60 * layers; pass++) {
            for (int layer = 1; layer <= layers; layer++) {
                double[] row = u[layer];
                for (int i = 0; i < cells; i++) {
                    double beyond = layer < layers ? u[layer + 1][i] : u[layer - 1][i] + 2 * step * outward[i];
                    double left = i > 0 ? row[i - 1] : ghost(low, row[0], row[cells - 1]);
                    double right = i < cells - 1 ? row[i + 1] : ghost(high, row[cells - 1], row[0]);
                    double mean =
                            (across * (u[layer - 1][i] + beyond) + along * (left + right)) / (2 * (across + along));
                    row[i] += 1.8 * (mean - row[i]);
                }
            }
        }
        double[] derivative = new double[cells];
        double[] curvature = laplacian(u[0]);
        Arrays.setAll(derivative, i -> (u[0][i] - u[1][i]) / step - step / 2 * curvature[i]);
        return new double[][] {u[layers], derivative};
    }
}
