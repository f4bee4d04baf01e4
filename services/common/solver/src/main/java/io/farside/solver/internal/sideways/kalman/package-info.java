/** The smoother. */
@NullMarked
package io.farside.solver.internal.sideways.kalman;

import org.jspecify.annotations.NullMarked;
