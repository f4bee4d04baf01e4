package io.farside.ingest.window;

import io.farside.events.v1.Event;
import io.farside.ingest.sensor.SensorStream;
import java.util.Optional;

/** What is done with a stream's closed windows. They come in order of time, and exactly once. */
public interface WindowHandler {
    /**
     * Returns the event for the frames topic, if the window gives one. Its smoothing is still to be done.
     *
     * @param memory this stream's own, committed with the window and deleted with the stream
     */
    Optional<Event> handle(SensorStream stream, ClosedWindow window, PrefixedStore memory);
}
