package io.farside.solver;

import java.util.Optional;

/**
 * The hidden surface over time. Every value is finite.
 *
 * @param times in seconds, as the readings count them
 * @param temperature in the readings' unit
 * @param flux in W/m², positive into the body; absent without a conductivity
 */
public record SurfaceHistory(double[] times, Curve temperature, Optional<Curve> flux, HistorySummary summary) {
    /** One value and its standard deviation for each time. */
    public record Curve(double[] values, double[] deviations) {}
}
