/** The linear algebra of samples that cover only part of a box. */
@NullMarked
package io.farside.solver.internal.modal.gaps;

import org.jspecify.annotations.NullMarked;
