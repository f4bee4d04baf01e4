/** Reads and replays the records that were set aside. */
@org.jspecify.annotations.NullMarked
package io.farside.ingest.deadletter;
