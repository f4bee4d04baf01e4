/** Kafka outside a stage: settings, topics, the catalogue of streams, and dead letters. */
@NullMarked
package io.farside.runtime.kafka;

import org.jspecify.annotations.NullMarked;
