package io.farside.optimize;

import io.farside.events.SolverMessages;
import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.runtime.Solvers;
import io.farside.runtime.Stage;
import io.farside.runtime.StageState;
import io.farside.solver.Solution;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Forms each frame's result and error band from its snapshots. */
@Singleton
final class OptimizeStage implements Stage {
    private final Solvers solvers;

    OptimizeStage(Solvers solvers) {
        this.solvers = solvers;
    }

    @Override
    public String service() {
        return "optimize";
    }

    @Override
    public Topic input() {
        return Topic.SNAPSHOTS;
    }

    @Override
    public Optional<Topic> output() {
        return Optional.of(Topic.RESULTS);
    }

    @Override
    public Optional<Event> process(Event event, StageState state) {
        return Optional.of(
                switch (event.getBodyCase()) {
                    case SNAPSHOTS -> optimize(event);
                    case FAILURE, DELETION -> event;
                    default -> throw unexpected(event);
                });
    }

    private Event optimize(Event event) {
        Solution solution = solvers.of(event.getStream()).optimize(SolverMessages.decode(event.getSnapshots()));
        return event.toBuilder().setSolution(SolverMessages.encode(solution)).build();
    }
}
