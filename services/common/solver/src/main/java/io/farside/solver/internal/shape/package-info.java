/** The modes of a body of any shape and material. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.shape;

import org.jspecify.annotations.NullMarked;
