/** The service that chooses each frame's result from its snapshots. */
@org.jspecify.annotations.NullMarked
package io.farside.optimize;
