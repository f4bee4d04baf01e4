/** A stream's sensors, and which of them a reading is from. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.sensor;
