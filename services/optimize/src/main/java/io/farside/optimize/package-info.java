/** The service that chooses each frame's result from its snapshots. */
@NullMarked
package io.farside.optimize;

import org.jspecify.annotations.NullMarked;
