/** The solver's workings. No package from here down is part of the supported Java interface. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal;
