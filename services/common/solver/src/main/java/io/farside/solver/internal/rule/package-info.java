/** How much of each mode is kept. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.rule;

import org.jspecify.annotations.NullMarked;
