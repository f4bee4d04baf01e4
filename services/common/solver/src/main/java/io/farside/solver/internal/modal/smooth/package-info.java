/** Checks, screens and projects a frame. */
@NullMarked
package io.farside.solver.internal.modal.smooth;

import org.jspecify.annotations.NullMarked;
