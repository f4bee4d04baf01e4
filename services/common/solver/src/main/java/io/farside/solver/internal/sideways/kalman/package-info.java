/**
 * The smoother, for a state x ← T x + shocks and readings y = h·x + noise. Going forward, each reading's innovation v,
 * of variance F, adds −(ln F + v²/F)/2 to the log likelihood. Going back, de Jong's r and N turn the filtered mean a and
 * covariance P into a + P r and P − P N P. A variance along g is then multiplied by Σ (g·r)² / Σ gᵀN g until it settles.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.sideways.kalman;
