package io.farside.solver;

import java.util.List;

/**
 * Temperatures over time. Arrays are shared, not copied.
 *
 * @param times in seconds, strictly ascending
 * @param values for each of {@link SidewaysHeat#sensors}, one for each time; NaN for a gap
 * @param degree the size of the values' unit in kelvin, which only the heat flux depends on
 */
public record Readings(double[] times, List<double[]> values, double degree) {
    private static final double LARGEST = 1e100;

    /** Throws {@link InvalidInputException} if the times are out of order or a sensor's length differs. */
    public Readings {
        values = List.copyOf(values);
        for (int row = 0; row < times.length; row++) {
            if (!(Math.abs(times[row]) < 1e20) || (row > 0 && times[row] <= times[row - 1])) {
                throw new InvalidInputException(
                        "times must ascend and be below 1e20 s, but row " + (row + 1) + " has " + times[row] + ".");
            }
        }
        for (double[] sensor : values) {
            if (sensor.length != times.length) {
                throw new InvalidInputException(
                        "a sensor has " + sensor.length + " readings for " + times.length + " times.");
            }
            for (int row = 0; row < sensor.length; row++) {
                if (Math.abs(sensor[row]) > LARGEST) {
                    throw new InvalidInputException(
                            "row " + (row + 1) + " has the reading " + sensor[row] + ", which is past 1e100.");
                }
            }
        }
        if (!(degree > 0 && degree < 1e20)) {
            throw new InvalidInputException("a degree must be a positive number of kelvin, but is " + degree + ".");
        }
    }
}
