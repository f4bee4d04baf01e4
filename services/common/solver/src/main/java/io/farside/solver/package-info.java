/** The solver's supported Java interface. Start at {@code Solver}. */
@NullMarked
package io.farside.solver;

import org.jspecify.annotations.NullMarked;
