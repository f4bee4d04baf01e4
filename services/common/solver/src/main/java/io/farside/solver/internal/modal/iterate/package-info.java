/** The iteration. */
@NullMarked
package io.farside.solver.internal.modal.iterate;

import org.jspecify.annotations.NullMarked;
