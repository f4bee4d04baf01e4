package io.farside.optimize;

import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.runtime.engine.Engines;
import io.farside.runtime.engine.Handover;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.stage.Stage;
import io.farside.runtime.state.StageState;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;

/** Forms each frame's result and error band from its snapshots. */
@Singleton
final class OptimizeStage implements Stage {
    private final Engines engines;

    OptimizeStage(Engines engines) {
        this.engines = engines;
    }

    @Override
    public Topic input() {
        return Topic.SNAPSHOTS;
    }

    @Override
    public Set<Topic> outputs() {
        return Set.of(Topic.RESULTS, Topic.FRAMES);
    }

    @Override
    public boolean mayBeCostly() {
        return true;
    }

    @Override
    public List<Outgoing> process(Event event, StageState state) {
        Handover handover = new Handover(event.getStream(), state);
        if (event.hasDeletion()) {
            engines.forget(event.getStream(), state);
            handover.forget();
        }
        return event.hasDeletion() || event.hasFailure()
                ? Outgoing.of(Topic.RESULTS, event)
                : handover.conclude(engines.of(event.getStream()), event);
    }
}
