/** The body and its sensors. */
@NullMarked
package io.farside.solver.internal.sideways.body;

import org.jspecify.annotations.NullMarked;
