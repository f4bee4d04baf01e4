package io.farside.ingest.sensor;

import java.util.Optional;

/** Finds the streams that have sensors. */
public interface SensorStreams {
    /** As last seen. */
    Optional<SensorStream> find(String name);

    /** After every change that any process has acknowledged. */
    Optional<SensorStream> findLatest(String name);
}
