/** Checks and stores stream definitions. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.definition;
