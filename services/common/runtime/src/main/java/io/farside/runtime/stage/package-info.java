/** Runs a stage on Kafka Streams, exactly once. */
@NullMarked
package io.farside.runtime.stage;

import org.jspecify.annotations.NullMarked;
