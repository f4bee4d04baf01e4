/** The modes of the operator A, and how samples map to them. */
@NullMarked
package io.farside.solver.internal.spectrum;

import org.jspecify.annotations.NullMarked;
