package io.farside.report.store;

import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.StreamDefinition;
import io.farside.report.probe.Evidence;
import io.farside.report.probe.Readings;
import io.farside.report.probe.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each test on an empty database of each kind. */
@ParameterizedClass
@MethodSource(TestDatabase.AVAILABLE)
public abstract class StoreTestBase {
    @Parameter
    TestDatabase kind;

    public SqlDialect dialect;
    public Database database;
    ResultStore store;
    WatchStore watches;

    @BeforeEach
    void openDatabase(@TempDir Path folder) {
        dialect = kind.create(folder);
        database = new Database(dialect);
        store = new ResultStore(database);
        watches = new WatchStore(database);
    }

    @AfterEach
    void closeDatabase() {
        database.close();
    }

    public static Event.Builder event(String incarnation, String id) {
        Event.Builder event = Event.newBuilder();
        event.getStreamBuilder().setIncarnation(incarnation);
        event.getFrameBuilder().setId(id);
        return event;
    }

    static NewResult result(Event.Builder event, String document) {
        return NewResult.of(event.build(), document, Optional.empty());
    }

    /** A result in which every probe reads this value, and that follows no other. */
    static NewResult solved(StreamDefinition stream, String id, long time, double value) {
        Event event = event(stream.getIncarnation(), id).build();
        Readings readings = Readings.NONE.next(stream, Samples.surface(value), Frame.getDefaultInstance());
        return NewResult.of(event, "{}", Optional.of(new Evidence.Solved(event.getFrame(), time, readings)));
    }

    /** Whether it was new. */
    public boolean add(Event.Builder event, String document) {
        return !store.add(List.of(result(event, document))).isEmpty();
    }

    List<String> ids(String incarnation) {
        return store.after(incarnation, 0, Integer.MAX_VALUE).stream()
                .map(ResultStore.Row::id)
                .toList();
    }
}
