package io.farside.runtime.state;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.StreamDefinition;
import java.util.Optional;

/** One message that a stage keeps for a stream. It belongs to one revision of the definition, and goes with it. */
public record RevisionSlot(StageState state, String name, StreamDefinition stream) {
    public <T> Optional<T> get(Parser<T> parser) {
        Optional<ByteString> stored = state.get(key());
        if (stored.isEmpty()) {
            clear();
            return Optional.empty();
        }
        try {
            return Optional.of(parser.parseFrom(stored.get()));
        } catch (InvalidProtocolBufferException e) {
            throw new UnreadableRecordException(
                    "The stream's state is damaged. Change its definition to start afresh.", e);
        }
    }

    public boolean isPresent() {
        return state.get(key()).isPresent();
    }

    public void put(MessageLite message) {
        state.put(key(), message.toByteString());
    }

    public void clear() {
        state.deleteAll(prefix());
    }

    private String prefix() {
        return (name.isEmpty() ? "" : name + "/") + stream.getIncarnation() + "/";
    }

    private String key() {
        return prefix() + stream.getRevision();
    }
}
