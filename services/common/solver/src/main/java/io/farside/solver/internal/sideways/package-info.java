/**
 * Sideways heat: u_t = D u_xx − M (u − ambient), with an unknown flux −k u_x at x = 0, from readings of u at a few
 * depths. {@code series} screens and bins them, {@code body} reduces the equation to modes, and {@code kalman} smooths
 * a segment at a time. A value called empirical has no derivation. Judge a change to one by {@code make accuracy}.
 */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.sideways;
