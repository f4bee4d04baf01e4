/**
 * The modes of the operator A, and how samples map to them. In a box, −∇²u = k²u has products over the
 * axes of cos(kᵢxᵢ − phase), with k² = Σkᵢ². The phase is 0 if insulated, π/2 if fixed, and atan(B/kᵢ) if convective.
 * The fast transforms are Cooley and Tukey's and Makhoul's: see "Bodies" in docs/method.md.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.spectrum;
