/** The innermost loops, which know nothing of the mathematics that they serve. */
@NullMarked
package io.farside.solver.internal.numeric;

import org.jspecify.annotations.NullMarked;
