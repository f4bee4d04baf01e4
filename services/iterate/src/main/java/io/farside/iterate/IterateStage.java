package io.farside.iterate;

import io.farside.events.SolverMessages;
import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.runtime.engine.Solvers;
import io.farside.runtime.stage.Stage;
import io.farside.runtime.state.StageState;
import io.farside.solver.SmoothedFrame;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Turns each new smoothed frame into snapshots of the iteration. Repeats stop here, so nothing learns from them. */
@Singleton
final class IterateStage implements Stage {

    private final Solvers solvers;
    private final Counter repeats;

    IterateStage(Solvers solvers, MeterRegistry meters) {
        this.solvers = solvers;
        this.repeats = Counter.builder("farside.frames.repeated")
                .description("Frames dropped because their id had been seen")
                .register(meters);
    }

    @Override
    public String service() {
        return "iterate";
    }

    @Override
    public Topic input() {
        return Topic.FRAMES;
    }

    @Override
    public Optional<Topic> output() {
        return Optional.of(Topic.SNAPSHOTS);
    }

    @Override
    public boolean mayBeCostly() {
        return true;
    }

    @Override
    public Optional<Event> process(Event event, StageState state) {
        RecentIds ids = new RecentIds(state, event.getStream().getIncarnation());
        if (event.hasDeletion()) {
            ids.forgetAll();
            RowScreen.forget(event, state);
            new StandingFit(event, state).forget();
            return Optional.of(event);
        }
        // A replayed frame's id is known from its failure, so the replay has one of its own.
        String id = (event.getFrame().getReplayed() && !event.hasFailure() ? "replayed/" : "")
                + event.getFrame().getId();
        if (ids.contains(id)) {
            repeats.increment();
            return Optional.empty();
        }
        Event next = switch (event.getBodyCase()) {
            case SMOOTHED -> iterate(event, SolverMessages.decode(event.getSmoothed()));
            case OBSERVED ->
                iterate(
                        event,
                        new StandingFit(event, state).smooth(solvers.setup(event.getStream()), event.getObserved()));
            case ROWS -> RowScreen.screen(event, state);
            case FAILURE -> event;
            default -> throw unexpected(event);
        };
        ids.add(id);
        return Optional.of(next);
    }

    private Event iterate(Event event, SmoothedFrame frame) {
        var snapshots = solvers.of(event.getStream()).iterate(frame);
        return event.toBuilder().setSnapshots(SolverMessages.encode(snapshots)).build();
    }
}
