package io.farside.ingest.window;

import io.farside.events.v1.Event;
import io.farside.solver.internal.engine.Inputs;

/** The first step of the engine of the event's stream, which gives the event its body. */
public interface Preparer {
    void prepare(Inputs inputs, Event.Builder event);
}
