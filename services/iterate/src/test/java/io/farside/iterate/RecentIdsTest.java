package io.farside.iterate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.farside.runtime.state.StageState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
    void remembersTheLatestThousandsInBoundedSpace() {
        RecentIds ids = new RecentIds(state, "one");
        List<String> all =
                IntStream.range(0, 30_000).mapToObj(number -> "f" + number).toList();

        all.forEach(ids::add);

        assertThat(all.subList(26_000, 30_000)).allMatch(ids::contains);
        assertThat(all.subList(0, 10_000)).noneMatch(ids::contains);
        assertThat(state.values().values().stream().mapToInt(ByteString::size).sum())
                .isEqualTo(65_536);
    }

    @Test
    void keepsStreamsApartAndLeavesNothingOfADeletedOne() {
        RecentIds deleted = new RecentIds(state, "one");
        RecentIds kept = new RecentIds(state, "two");
        kept.add("a");
        Set<String> keysOfKept = Set.copyOf(state.values().keySet());

        assertThat(deleted.contains("a")).isFalse();
        deleted.add("a");
        deleted.forgetAll();

        assertThat(state.values()).containsOnlyKeys(keysOfKept);
    }
}
