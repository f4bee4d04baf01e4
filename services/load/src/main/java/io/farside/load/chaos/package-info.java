/** Injects faults into a pipeline under load, and verifies its results. */
@NullMarked
package io.farside.load.chaos;

import org.jspecify.annotations.NullMarked;
