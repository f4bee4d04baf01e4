/** Turns uploaded files into frames. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.frame;
