/** The modes of a body of any shape and material. */
@NullMarked
package io.farside.solver.internal.mask;

import org.jspecify.annotations.NullMarked;
