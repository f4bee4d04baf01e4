/** Hands events to Kafka. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.publish;
