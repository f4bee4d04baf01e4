/** Finds samples that no field could have produced. */
@NullMarked
package io.farside.solver.internal.modal.screen;

import org.jspecify.annotations.NullMarked;
