/** The innermost loops, which know nothing of the mathematics that they serve. */
@org.jspecify.annotations.NullMarked
package io.farside.solver.internal.numeric;
