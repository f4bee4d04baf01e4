package io.farside.ingest;

import java.util.Optional;

/** Finds the streams that have sensors. */
interface SensorStreams {
    /** As last seen. */
    Optional<SensorStream> find(String name);

    /** After every change that any process has acknowledged. */
    Optional<SensorStream> findLatest(String name);
}
