/** The solver's workings. No package from here down is part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal;

import org.jspecify.annotations.NullMarked;
