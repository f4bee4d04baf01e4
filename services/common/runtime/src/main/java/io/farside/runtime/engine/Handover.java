package io.farside.runtime.engine;

import io.farside.events.ModalCodec;
import io.farside.events.Topic;
import io.farside.events.v1.Event;
import io.farside.events.v1.Memory;
import io.farside.events.v1.Snapshots;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.state.RevisionSlot;
import io.farside.runtime.state.StageState;
import java.util.ArrayList;
import java.util.List;

/**
 * The migration of what a stream of fields learned under release 0.1.0, which kept it in optimize. Iterate asks for it
 * with the stream's next snapshots, and optimize sends it back. Until it has come, optimize answers as that release did:
 * so no waiting frame is left out of the mean, and none is answered without it.
 */
public record Handover(StreamDefinition stream, StageState state) {
    /** Iterate's side: its step, which learns nothing while the memory is still with optimize. */
    public Event iterate(StreamEngine<?, ?, ?> engine, Event event) {
        if (!isReleased() || memory().isPresent()) {
            return engine.iterate(event, state);
        }
        received().get(Memory.parser()).ifPresent(memory()::put);
        received().clear();
        boolean awaited = !memory().isPresent();
        Event.Builder next = engine.iterate(event, state).toBuilder();
        if (awaited && next.hasSnapshots()) {
            memory().clear();
            next.getSnapshotsBuilder().clearFrames().setWantsMemory(true);
        }
        return next.build();
    }

    /** Of several answers, the newest that comes before the stream's next frame is used. */
    public void receive(Memory answer) {
        if (!memory().isPresent()) {
            received().put(answer);
        }
    }

    /** Optimize's side: the result, and the memory if it was asked for. */
    public List<Outgoing> conclude(StreamEngine<?, ?, ?> engine, Event event) {
        Snapshots snapshots = event.getSnapshots();
        if (!isReleased() || !event.hasSnapshots() || snapshots.getFrames() > 0) {
            released().clear();
            return Outgoing.of(Topic.RESULTS, engine.conclude(event, state));
        }
        released().get(Memory.parser()).ifPresent(memory()::put);
        Event learned = engine.iterate(
                event.toBuilder().setSmoothed(snapshots.getFrame()).build(), state);
        Memory answer = memory().get(Memory.parser()).orElseThrow();
        memory().clear();
        List<Outgoing> records = new ArrayList<>(Outgoing.of(Topic.RESULTS, engine.conclude(learned, state)));
        released().put(answer);
        if (snapshots.getWantsMemory()) {
            records.addAll(Outgoing.of(
                    Topic.FRAMES, event.toBuilder().setMemory(answer).build()));
        }
        return records;
    }

    /** Only for a stream that is deleted. */
    public void forget() {
        received().clear();
        released().clear();
    }

    private boolean isReleased() {
        return stream.getLearn() && !stream.getLearnsInIterate();
    }

    private RevisionSlot memory() {
        return new RevisionSlot(state, ModalCodec.MEMORY_SLOT, stream);
    }

    private RevisionSlot received() {
        return new RevisionSlot(state, "handed-over", stream);
    }

    private RevisionSlot released() {
        return new RevisionSlot(state, "", stream);
    }
}
