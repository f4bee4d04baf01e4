package io.farside.optimize;

import io.farside.events.SolverMessages;
import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.events.v1.Memory;
import io.farside.runtime.engine.Solvers;
import io.farside.runtime.stage.Stage;
import io.farside.runtime.state.RevisionSlot;
import io.farside.runtime.state.StageState;
import io.farside.solver.Learned;
import io.farside.solver.Snapshots;
import io.farside.solver.Solution;
import io.farside.solver.Solver;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Forms each frame's result and error band from its snapshots, and from what its stream has learned. */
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
    public boolean mayBeCostly() {
        return true;
    }

    @Override
    public Optional<Event> process(Event event, StageState state) {
        RevisionSlot memory = new RevisionSlot(state, "", event.getStream());
        return Optional.of(
                switch (event.getBodyCase()) {
                    case SNAPSHOTS ->
                        event.toBuilder()
                                .setSolution(SolverMessages.encode(solve(event, memory)))
                                .build();
                    case ROWS, SCREENED -> SurfaceTracker.solve(event, state);
                    case DELETION -> {
                        memory.clear();
                        SurfaceTracker.forget(event, state);
                        yield event;
                    }
                    case FAILURE -> event;
                    default -> throw unexpected(event);
                });
    }

    private Solution solve(Event event, RevisionSlot memory) {
        Solver solver = solvers.of(event.getStream());
        Snapshots snapshots = SolverMessages.decode(event.getSnapshots());
        if (!event.getStream().getLearn()) {
            memory.clear();
            return solver.optimize(snapshots);
        }
        Learned learned = solver.learn(
                snapshots,
                memory.get(Memory.parser()).map(SolverMessages::decode).orElse(null));
        memory.put(SolverMessages.encode(learned.memory()));
        return learned.solution();
    }
}
