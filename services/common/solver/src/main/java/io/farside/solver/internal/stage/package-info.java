/** The three stages: smooth, iterate and optimize. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.stage;

import org.jspecify.annotations.NullMarked;
