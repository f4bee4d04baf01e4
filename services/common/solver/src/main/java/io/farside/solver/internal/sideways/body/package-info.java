/**
 * The body and its sensors. Under heating of frequency ω at the depth s, a reduced model's temperature at x is
 * Σ shape(s) shape(x) / (rate + iω). It stands for the G that solves iωG − G_xx = δ(x − s) between insulated faces.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.sideways.body;
