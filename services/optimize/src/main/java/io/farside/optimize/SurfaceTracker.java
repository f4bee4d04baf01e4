package io.farside.optimize;

import io.farside.events.SidewaysMessages;
import io.farside.events.SurfaceMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.LogRows;
import io.farside.events.v1.ScreenedRows;
import io.farside.events.v1.SurfaceRevision;
import io.farside.events.v1.TrackState;
import io.farside.runtime.state.RevisionSlot;
import io.farside.runtime.state.StageState;
import io.farside.solver.SidewaysHeat;
import io.farside.solver.SurfaceHistory;
import io.farside.solver.internal.sideways.Track;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import java.util.Map;
import java.util.Optional;

/** Extends and revises a sideways-heat stream's history with each frame. */
final class SurfaceTracker {
    private SurfaceTracker() {}

    static Event solve(Event event, StageState state) {
        return event.toBuilder()
                .setSurface(event.hasScreened() ? follow(event, state) : alone(event, state))
                .build();
    }

    static void forget(Event event, StageState state) {
        slot(event, state).clear();
    }

    private static SurfaceRevision follow(Event event, StageState state) {
        Rig rig = RigOptions.parse(event.getStream().getOptionsMap());
        ScreenedRows rows = event.getScreened();
        Track.Outcome outcome = slot(event, state)
                .get(TrackState.parser())
                .map(SidewaysMessages::decode)
                .orElseGet(() -> Track.empty(rig))
                .add(rig, SidewaysMessages.decode(rows));
        slot(event, state).put(SidewaysMessages.encode(outcome.next()));
        return SurfaceMessages.encode(outcome.revised(), rows.getOrigin(), rows.getNewest(), outcome.delay());
    }

    /** For a stream that does not learn, as {@code farside solve} does it. */
    private static SurfaceRevision alone(Event event, StageState state) {
        forget(event, state);
        LogRows rows = event.getRows();
        Map<String, String> options = event.getStream().getOptionsMap();
        SurfaceHistory history = SidewaysHeat.parse(options).solve(SidewaysMessages.decode(rows, rows.getOrigin()));
        double until = rows.getTimes(rows.getTimesCount() - 1);
        return SurfaceMessages.encode(
                Optional.of(history),
                rows.getOrigin(),
                until,
                RigOptions.parse(options).delay(until / rows.getTimesCount()));
    }

    private static RevisionSlot slot(Event event, StageState state) {
        return new RevisionSlot(state, "track", event.getStream());
    }
}
