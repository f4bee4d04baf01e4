/** Ingest's routes. */
@NullMarked
package io.farside.ingest.http;

import org.jspecify.annotations.NullMarked;
