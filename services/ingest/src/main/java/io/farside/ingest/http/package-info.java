/** Ingest's routes. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.http;
