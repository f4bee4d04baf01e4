/** Kafka outside a stage: settings, topics, the catalogue of streams, and dead letters. */
@org.jspecify.annotations.NullMarked
package io.farside.runtime.kafka;
