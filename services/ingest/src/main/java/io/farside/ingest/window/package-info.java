/** Gathers readings into windows, and windows into frames. */
@NullMarked
package io.farside.ingest.window;

import org.jspecify.annotations.NullMarked;
