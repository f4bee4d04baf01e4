package io.farside.iterate;

import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.engine.Handover;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.stage.Stage;
import io.farside.runtime.state.StageState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Runs the engine's second step on each new frame. Repeats stop here, so nothing learns from them. */
@Singleton
final class IterateStage implements Stage {

    private final Engines engines;
    private final Counter repeats;

    IterateStage(Engines engines, MeterRegistry meters) {
        this.engines = engines;
        this.repeats = Counter.builder("farside.frames.repeated")
                .description("Frames dropped because their id had been seen")
                .register(meters);
    }

    @Override
    public Topic input() {
        return Topic.FRAMES;
    }

    @Override
    public Set<Topic> outputs() {
        return Set.of(Topic.SNAPSHOTS);
    }

    @Override
    public boolean mayBeCostly() {
        return true;
    }

    @Override
    public List<Outgoing> process(Event event, StageState state) {
        StreamDefinition stream = event.getStream();
        RecentIds ids = new RecentIds(state, stream.getIncarnation());
        Handover handover = new Handover(stream, state);
        if (event.hasDeletion()) {
            ids.forgetAll();
            engines.forget(stream, state);
            handover.forget();
            return Outgoing.of(Topic.SNAPSHOTS, event);
        }
        if (event.hasMemory()) {
            // Otherwise the stream was deleted after it asked.
            if (ids.contains(event.getFrame().getId())) {
                handover.receive(event.getMemory());
            }
            return List.of();
        }
        // A replayed frame's id is known from its failure, so the replay has one of its own.
        String id = (event.getFrame().getReplayed() && !event.hasFailure() ? "replayed/" : "")
                + event.getFrame().getId();
        if (ids.contains(id)) {
            repeats.increment();
            return List.of();
        }
        Event next = event.hasFailure() ? event : handover.iterate(engines.of(stream), event);
        ids.add(id);
        return Outgoing.of(Topic.SNAPSHOTS, next);
    }
}
