/**
 * Continues a surveyed potential field to a level, as a Gaussian process. Its covariance is a sum of {@code Term}s: layers
 * of sources, which are harmonic in both readings' positions, and the errors of the readings and of their lines.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.survey;
