/** Sideways heat, by a Kalman smoother on the body's modes. */
@NullMarked
package io.farside.solver.internal.sideways;

import org.jspecify.annotations.NullMarked;
