package io.farside.iterate;

import io.farside.events.StreamFitMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.StandingAge;
import io.farside.runtime.state.RevisionSlot;
import io.farside.runtime.state.StageState;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.internal.modal.learn.ReusedFit;
import io.farside.solver.internal.modal.learn.StreamFit;
import io.farside.solver.internal.modal.settings.Setup;

/** Keeps the fit that serves a stream's frames. Its age is kept apart, so that the fit is written only when renewed. */
final class StandingFit {
    private final RevisionSlot fit;
    private final RevisionSlot age;

    StandingFit(Event event, StageState state) {
        fit = new RevisionSlot(state, "standing", event.getStream());
        age = new RevisionSlot(state, "standing-age", event.getStream());
    }

    SmoothedFrame smooth(Setup setup, io.farside.events.v1.Observation observation) {
        ReusedFit standing = fit.get(io.farside.events.v1.Standing.parser())
                .map(StreamFitMessages::decode)
                .orElse(null);
        StreamFit.Age served = age.get(StandingAge.parser())
                .map(stored -> new StreamFit.Age(stored.getFrames(), stored.getMissed()))
                .orElse(StreamFit.Age.NEW);
        StreamFit next = StreamFit.of(setup, StreamFitMessages.decode(observation), standing, served);
        if (next.isRenewed()) {
            fit.put(StreamFitMessages.encode(next.standing()));
        }
        age.put(StandingAge.newBuilder()
                .setFrames(next.age().frames())
                .setMissed(next.age().missed())
                .build());
        return next.frame();
    }

    void forget() {
        fit.clear();
        age.clear();
    }
}
