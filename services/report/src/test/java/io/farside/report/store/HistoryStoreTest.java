package io.farside.report.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.Event;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryStoreTest extends StoreTestBase {
    private void add(String id, double value, long... times) {
        Event.Builder event = event("one", id);
        for (long time : times) {
            event.getSurfaceBuilder()
                    .addTimes(time)
                    .addValues(value)
                    .addDeviations(1)
                    .setUntil(time);
        }
        add(event, "");
    }

    private Iterable<SurfacePoint> all() {
        return new HistoryStore(database).all("one", Long.MIN_VALUE, Long.MAX_VALUE);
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
        store.keepNewest("one", 1);
        assertThat(all()).extracting(SurfacePoint::time).containsExactly(30L, 40L);
    }

    @Test
    void aPointThatIsNotANumberIsBadInputAndNoOutage() {
        assertThatThrownBy(() -> add("a", Double.NaN, 10)).isInstanceOf(UnreadableRecordException.class);
    }

    @Test
    void readsALongRangeWholeOrItsNewestEnd() {
        add("a", 1, LongStream.range(0, 12_000).toArray());
        assertThat(all()).hasSize(12_000);
        assertThat(new HistoryStore(database).newest("one", 5, 100, 2))
                .extracting(SurfacePoint::time)
                .containsExactly(99L, 100L);
    }
}
