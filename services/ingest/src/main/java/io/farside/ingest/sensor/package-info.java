/** A stream's sensors, and which of them a reading is from. */
@NullMarked
package io.farside.ingest.sensor;

import org.jspecify.annotations.NullMarked;
