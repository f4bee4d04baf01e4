/** What every service runs on: Kafka clients, the exactly-once stage, health, and HTTP errors. */
@NullMarked
package io.farside.runtime;

import org.jspecify.annotations.NullMarked;
