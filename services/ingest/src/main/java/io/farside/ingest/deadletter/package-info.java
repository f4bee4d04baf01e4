/** Reads and replays the records that were set aside. */
@NullMarked
package io.farside.ingest.deadletter;

import org.jspecify.annotations.NullMarked;
