/** Readings over time: their faults, and their bins. */
@NullMarked
package io.farside.solver.internal.sideways.series;

import org.jspecify.annotations.NullMarked;
