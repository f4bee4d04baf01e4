/** Injects faults into a pipeline under load, and verifies its results. */
@org.jspecify.annotations.NullMarked
package io.farside.load.chaos;
