/** Gathers readings into windows, and windows into frames. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.window;
