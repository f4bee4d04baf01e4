/**
 * Readings over time: their faults, and their bins. Noise is gauged by y₃ − 3y₂ + 3y₁ − y₀, which is 0 for a parabola
 * and has the variance 20σ² for white noise. A bin of n readings has the variance σ²/n.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.sideways.series;
