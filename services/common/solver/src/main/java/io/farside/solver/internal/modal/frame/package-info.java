/** A frame as coefficients of modes. */
@NullMarked
package io.farside.solver.internal.modal.frame;

import org.jspecify.annotations.NullMarked;
