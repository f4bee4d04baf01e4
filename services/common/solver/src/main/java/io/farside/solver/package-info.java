/** The solver's supported Java interface. Start at {@code Solver}. */
@org.jspecify.annotations.NullMarked
package io.farside.solver;
