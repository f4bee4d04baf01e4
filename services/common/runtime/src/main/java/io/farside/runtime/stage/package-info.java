/** Runs a stage on Kafka Streams, exactly once. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.stage;
