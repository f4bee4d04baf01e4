package io.farside.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.events.v1.Event;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryStoreTest {
    private final Database database;
    private final ResultStore results;
    private final HistoryStore history;

    HistoryStoreTest(@TempDir Path folder) {
        database = new Database(folder.resolve("results.db"));
        results = new ResultStore(database);
        history = new HistoryStore(database);
    }

    @AfterEach
    void closeDatabase() {
        database.close();
    }

    private void add(String id, double value, long... times) {
        Event.Builder event = Event.newBuilder();
        event.getStreamBuilder().setIncarnation("one");
        event.getFrameBuilder().setId(id);
        for (long time : times) {
            event.getSurfaceBuilder()
                    .addTimes(time)
                    .addValues(value)
                    .addDeviations(1)
                    .setUntil(time);
        }
        results.add(event.build(), "");
    }

    private Iterable<SurfacePoint> all() {
        return history.all("one", Long.MIN_VALUE, Long.MAX_VALUE);
    }

    @Test
    void aResultReplacesItsRangeOnceAndGoesWhenItIsNoLongerKept() {
        add("a", 1, 10, 20, 30, 35);
        add("b", 2, 30, 40);
        add("a", 1, 10, 20, 30, 35);
        assertThat(all())
                .extracting(point -> point.time() + "=" + point.value())
                .containsExactly("10=1.0", "20=1.0", "30=2.0", "40=2.0");
        assertThat(all()).allMatch(point -> Double.isNaN(point.flux()));
        results.keepNewest("one", 1);
        assertThat(all()).extracting(SurfacePoint::time).containsExactly(30L, 40L);
    }

    @Test
    void readsALongRangeWholeOrItsNewestEnd() {
        add("a", 1, LongStream.range(0, 12_000).toArray());
        assertThat(all()).hasSize(12_000);
        assertThat(history.newest("one", 5, 100, 2))
                .extracting(SurfacePoint::time)
                .containsExactly(99L, 100L);
    }
}
