/** The linear algebra of samples that cover only part of a box. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.window;

import org.jspecify.annotations.NullMarked;
