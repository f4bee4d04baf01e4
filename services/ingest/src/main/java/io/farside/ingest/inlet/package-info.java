/** The ways in for readings: line protocol, JSON and MQTT. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.inlet;
