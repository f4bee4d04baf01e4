/** Finds samples that no field could have produced. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.screen;

import org.jspecify.annotations.NullMarked;
