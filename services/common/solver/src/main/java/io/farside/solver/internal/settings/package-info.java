/** Options as users write them, turned into checked values. Internal: no part of the supported Java interface. */
@NullMarked
package io.farside.solver.internal.settings;

import org.jspecify.annotations.NullMarked;
