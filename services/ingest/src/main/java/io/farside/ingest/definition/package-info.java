/** Checks and stores stream definitions. */
@NullMarked
package io.farside.ingest.definition;

import org.jspecify.annotations.NullMarked;
