package io.farside.optimize;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.SolverMessages;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.StreamDefinition;
import io.farside.runtime.StageState;
import io.farside.solver.Memory;
import java.util.Optional;

/** What one stream has learned. It belongs to one revision of the definition, and goes when another takes over. */
final class StreamMemory {
    private final StageState state;
    private final String prefix;
    private final String key;

    StreamMemory(StageState state, StreamDefinition stream) {
        this.state = state;
        this.prefix = stream.getIncarnation() + "/";
        this.key = prefix + stream.getRevision();
    }

    Optional<Memory> recall() {
        Optional<Memory> memory = state.get(key).map(StreamMemory::decode);
        if (memory.isEmpty()) {
            forget();
        }
        return memory;
    }

    void keep(Memory memory) {
        state.put(key, SolverMessages.encode(memory).toByteString());
    }

    void forget() {
        state.deleteAll(prefix);
    }

    private static Memory decode(ByteString stored) {
        try {
            return SolverMessages.decode(io.farside.events.v1.Memory.parseFrom(stored));
        } catch (InvalidProtocolBufferException e) {
            throw new UnreadableRecordException(
                    "What the stream has learned is damaged. Redefine it to start afresh.", e);
        }
    }
}
