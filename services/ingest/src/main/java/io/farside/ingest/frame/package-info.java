/** Turns uploaded files into frames. */
@NullMarked
package io.farside.ingest.frame;

import org.jspecify.annotations.NullMarked;
