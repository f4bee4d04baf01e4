package io.farside.report.probe;

import io.farside.events.v1.Frame;

/** What a new result says of the present. */
public sealed interface Evidence {
    Frame frame();

    long stored();

    /** A frame that was solved. */
    record Solved(Frame frame, long stored, Readings readings) implements Evidence {}

    /** A frame that failed, which leaves every probe unknown for that reason. */
    record Failed(Frame frame, long stored, String reason) implements Evidence {}
}
