package io.farside.iterate;

import com.google.protobuf.ByteString;
import io.farside.runtime.StageState;

/** The ids of one stream's latest frames. They are bounded by count, so a fast stream cannot fill the heap. */
final class RecentIds {
    private final StageState state;
    private final String prefix;
    private final int capacity;

    RecentIds(StageState state, String incarnation, int capacity) {
        this.state = state;
        this.prefix = incarnation + "/";
        this.capacity = capacity;
    }

    boolean contains(String id) {
        return state.get(idKey(id)).isPresent();
    }

    /** Takes the next slot of a ring, and forgets the id that held it. */
    void add(String id) {
        String nextKey = prefix + "next";
        int slot = state.get(nextKey)
                .map(text -> Integer.parseInt(text.toStringUtf8()))
                .orElse(0);
        String slotKey = prefix + "slot/" + slot;
        state.get(slotKey).ifPresent(oldest -> state.delete(idKey(oldest.toStringUtf8())));
        state.put(slotKey, ByteString.copyFromUtf8(id));
        state.put(idKey(id), ByteString.EMPTY);
        state.put(nextKey, ByteString.copyFromUtf8(Integer.toString((slot + 1) % capacity)));
    }

    void forgetAll() {
        state.deleteAll(prefix);
    }

    private String idKey(String id) {
        return prefix + "id/" + id;
    }
}
