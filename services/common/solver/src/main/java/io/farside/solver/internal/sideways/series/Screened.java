package io.farside.solver.internal.sideways.series;

/**
 * A frame's rows without their faults. Its bins replace all that were opened at or after {@code from}.
 *
 * @param newest the time of the last row
 * @param dropped for each sensor, the times of the readings that have now been left out for good
 * @param periods for each sensor whose value is repeated between its readings, the time between those; otherwise 0
 * @param late how many rows were no later than those of earlier frames
 */
public record Screened(
        TimeBins bins,
        double from,
        double newest,
        double degree,
        double[] quanta,
        int[] missing,
        double[][] dropped,
        double[] periods,
        int late) {}
