/** Hands events to Kafka. */
@NullMarked
package io.farside.ingest.publish;

import org.jspecify.annotations.NullMarked;
