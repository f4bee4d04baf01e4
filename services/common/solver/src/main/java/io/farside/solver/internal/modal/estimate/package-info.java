/** The result and its band. */
@NullMarked
package io.farside.solver.internal.modal.estimate;

import org.jspecify.annotations.NullMarked;
