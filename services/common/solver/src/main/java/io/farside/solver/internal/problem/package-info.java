/** What each problem does to one mode. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.problem;

import org.jspecify.annotations.NullMarked;
