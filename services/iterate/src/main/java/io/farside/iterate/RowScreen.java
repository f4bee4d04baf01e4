package io.farside.iterate;

import io.farside.events.SidewaysMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.ScreenState;
import io.farside.runtime.state.RevisionSlot;
import io.farside.runtime.state.StageState;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import io.farside.solver.internal.sideways.series.LiveScreen;
import java.util.Optional;

/** Joins a sideways-heat stream's rows to those before, leaves out their faults, and averages what is too fine to matter. */
final class RowScreen {
    private RowScreen() {}

    static Event screen(Event event, StageState state) {
        if (!event.getStream().getLearn()) {
            forget(event, state);
            return event;
        }
        Rig rig = RigOptions.parse(event.getStream().getOptionsMap());
        Optional<ScreenState> kept = slot(event, state).get(ScreenState.parser());
        long origin = kept.map(ScreenState::getTail).orElse(event.getRows()).getOrigin();
        LiveScreen.Outcome outcome = kept.map(SidewaysMessages::decode)
                .orElseGet(() -> LiveScreen.empty(rig))
                .add(rig, SidewaysMessages.decode(event.getRows(), origin));
        slot(event, state).put(SidewaysMessages.encode(outcome.next(), origin));
        return event.toBuilder()
                .setScreened(SidewaysMessages.encode(outcome.screened(), origin))
                .build();
    }

    static void forget(Event event, StageState state) {
        slot(event, state).clear();
    }

    private static RevisionSlot slot(Event event, StageState state) {
        return new RevisionSlot(state, "screen", event.getStream());
    }
}
