/** The ways in for readings: line protocol, JSON and MQTT. */
@NullMarked
package io.farside.ingest.inlet;

import org.jspecify.annotations.NullMarked;
