package io.farside.bench;

import java.util.Arrays;

/**
 * Beck's sequential function specification method, for one sensor in an insulated {@link HeatedSlab}. It fixes one
 * step's flux at a time, as the constant that best fits the next few readings. It is told the initial state.
 */
final class FunctionSpecification {
    /** Both for each row; the last rows, which lack a future, keep the last flux found. */
    record Estimate(double[] temperature, double[] flux) {}

    private final double[] atSurface;
    private final double[] atSensor;

    /** The times are even. */
    FunctionSpecification(double[] times, double depth) {
        double[][] responses = HeatedSlab.INSULATED.temperatures(time -> 1, times, 0, depth);
        atSurface = responses[0];
        atSensor = responses[1];
    }

    Estimate solve(double[] readings, int future) {
        int rows = readings.length;
        double[] sensor = new double[rows];
        double[] surface = new double[rows];
        double[] held = new double[rows + 1];
        for (int row = 1; row <= rows; row++) {
            double change = 0;
            if (row + future <= rows) {
                double fit = 0;
                double weight = 0;
                for (int ahead = 1; ahead <= future; ahead++) {
                    fit += atSensor[ahead] * (readings[row + ahead - 1] - sensor[row + ahead - 1]);
                    weight += atSensor[ahead] * atSensor[ahead];
                }
                change = fit / weight;
            }
            held[row] = held[row - 1] + change;
            for (int later = row; later < rows; later++) {
                sensor[later] += change * atSensor[later - row + 1];
                surface[later] += change * atSurface[later - row + 1];
            }
        }
        double[] flux = new double[rows];
        // A step's flux belongs to its middle.
        Arrays.setAll(flux, row -> (held[row] + held[row + 1]) / 2);
        return new Estimate(surface, flux);
    }
}
