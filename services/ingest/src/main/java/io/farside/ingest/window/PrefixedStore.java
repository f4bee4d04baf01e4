package io.farside.ingest.window;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import io.farside.events.UnreadableRecordException;
import io.farside.runtime.state.ChangeloggedState;
import io.farside.solver.internal.options.Excerpt;
import java.util.List;
import java.util.Optional;

/** The keys of a changelogged store that start with one prefix. The store's name is the version of their layout. */
public record PrefixedStore(ChangeloggedState store, String prefix) {
    PrefixedStore within(String name) {
        return new PrefixedStore(store, prefix + name + "/");
    }

    List<String> keys() {
        return store.keys(prefix).stream()
                .map(key -> key.substring(prefix.length()))
                .toList();
    }

    <T> Optional<T> get(String key, Parser<T> parser) {
        return store.get(prefix + key).map(bytes -> {
            try {
                return parser.parseFrom(bytes);
            } catch (InvalidProtocolBufferException e) {
                throw new UnreadableRecordException(
                        "The state under " + Excerpt.setting(prefix + key) + " is damaged.", e);
            }
        });
    }

    void put(String key, MessageLite value) {
        store.put(prefix + key, value.toByteString());
    }

    void delete(String key) {
        store.delete(prefix + key);
    }

    void clear() {
        store.deleteAll(prefix);
    }
}
