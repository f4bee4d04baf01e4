package io.farside.events;

import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.farside.events.v1.Event;
import io.farside.solver.internal.engine.Result;
import io.farside.solver.internal.engine.StreamState;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One engine's event bodies and state, to and from Protobuf, bit for bit. A read is empty for any other body. */
public interface EngineCodec<P, Q, R extends Result> {
    Event.Builder writePrepared(P prepared, Event.Builder event);

    Optional<P> readPrepared(Event event);

    Event.Builder writeIterated(Q iterated, Event.Builder event);

    Optional<Q> readIterated(Event event);

    Event.Builder writeResult(R result, Event.Builder event);

    Optional<R> readResult(Event event);

    /** One for each slot that the engine uses. */
    List<Stored<?, ?>> state();

    /** The message in which a slot's value is stored. */
    record Stored<T, M extends MessageLite>(
            StreamState.Slot<T> slot, Parser<M> parser, Function<T, M> encode, Function<M, T> decode) {
        public MessageLite write(Object value) {
            return encode.apply(slot.type().cast(value));
        }
    }
}
