package io.farside.iterate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.farside.runtime.StageState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecentIdsTest {
    private record MapState(Map<String, ByteString> values) implements StageState {
        @Override
        public Optional<ByteString> get(String key) {
            return Optional.ofNullable(values.get(key));
        }

        @Override
        public void put(String key, ByteString value) {
            values.put(key, value);
        }

        @Override
        public void delete(String key) {
            values.remove(key);
        }

        @Override
        public void deleteAll(String prefix) {
            values.keySet().removeIf(key -> key.startsWith(prefix));
        }
    }

    private final MapState state = new MapState(new HashMap<>());

    @Test
    void remembersOnlyTheLatest() {
        RecentIds ids = new RecentIds(state, "one", 3);
        List<String> all = List.of("a", "b", "c", "d", "e", "f", "g");

        all.forEach(ids::add);

        assertThat(all.stream().filter(ids::contains)).containsExactly("e", "f", "g");
    }

    @Test
    void keepsStreamsApartAndLeavesNothingOfADeletedOne() {
        RecentIds deleted = new RecentIds(state, "one", 3);
        RecentIds kept = new RecentIds(state, "two", 3);
        kept.add("a");
        Set<String> keysOfKept = Set.copyOf(state.values().keySet());

        assertThat(deleted.contains("a")).isFalse();
        deleted.add("a");
        deleted.forgetAll();

        assertThat(state.values()).containsOnlyKeys(keysOfKept);
    }
}
