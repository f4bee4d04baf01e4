package io.farside.ingest.window;

import io.farside.events.v1.Reading;
import java.util.List;

/**
 * A span of event time that takes no more readings. Its start is in nanoseconds since 1970.
 *
 * @param readings at least one, after scale and offset, oldest first, each from a sensor that the stream has
 */
public record ClosedWindow(long start, List<Reading> readings) {}
