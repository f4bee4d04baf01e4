/** The modes of the operator A, and how samples map to them. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.spectrum;

import org.jspecify.annotations.NullMarked;
