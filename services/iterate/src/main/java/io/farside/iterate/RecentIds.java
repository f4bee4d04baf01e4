package io.farside.iterate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.farside.runtime.state.StageState;
import java.nio.ByteBuffer;
import java.util.UUID;

/**
 * The ids of one stream's latest frames, as 64-bit digests in a fixed number of short queues. That is one small record for
 * each frame, and at most 90 kB for a stream. Of the latest 4,000 ids, fewer than one in a million has been pushed out.
 */
final class RecentIds {
    private static final int QUEUES = 128;
    private static final int QUEUE_BYTES = 64 * Long.BYTES;

    private final StageState state;
    private final String prefix;

    RecentIds(StageState state, String incarnation) {
        this.state = state;
        this.prefix = incarnation + "/";
    }

    boolean contains(String id) {
        long digest = digest(id);
        ByteBuffer queue = state.get(key(digest)).orElse(ByteString.EMPTY).asReadOnlyByteBuffer();
        while (queue.hasRemaining()) {
            if (queue.getLong() == digest) {
                return true;
            }
        }
        // State in the first format has a key for each id.
        return state.get(prefix + "id/" + id).isPresent();
    }

    void add(String id) {
        long digest = digest(id);
        ByteString queue = ByteString.copyFrom(
                        ByteBuffer.allocate(Long.BYTES).putLong(digest).array())
                .concat(state.get(key(digest)).orElse(ByteString.EMPTY));
        state.put(key(digest), queue.substring(0, Math.min(queue.size(), QUEUE_BYTES)));
    }

    void forgetAll() {
        state.deleteAll(prefix);
    }

    private String key(long digest) {
        return prefix + "ids/" + Math.floorMod(digest, QUEUES);
    }

    private static long digest(String id) {
        return UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).getMostSignificantBits();
    }
}
