/** Sideways heat, by a Kalman smoother on the body's modes. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.sideways;

import org.jspecify.annotations.NullMarked;
