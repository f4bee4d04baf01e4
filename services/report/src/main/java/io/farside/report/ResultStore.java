package io.farside.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Schema;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.Event;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Results, by the incarnation of their stream, in order of arrival. */
@Singleton
final class ResultStore {
    private static final String SELECT_ROWS = "SELECT sequence, id, document FROM results WHERE incarnation = ? ";

    private final Database database;

    ResultStore(Database database) {
        this.database = database;
    }

    record Row(long sequence, String id, String document) {
        ObjectNode parse(ObjectMapper json) {
            try {
                return json.readValue(document, ObjectNode.class);
            } catch (JsonProcessingException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Whether the result was new. The first result for an id stands. */
    boolean add(Event event, String document) {
        return database.updateThen(
                HistoryStore.revising(event),
                "INSERT INTO results (incarnation, id, document, schema_version, event, solved) VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (incarnation, id) DO NOTHING",
                event.getStream().getIncarnation(),
                event.getFrame().getId(),
                document,
                Schema.VERSION,
                event.toByteArray(),
                !event.hasFailure());
    }

    /** Deletes all but the newest results. */
    void keepNewest(String incarnation, int count) {
        database.update(
                "DELETE FROM results WHERE incarnation = ? AND sequence <= (SELECT sequence FROM results WHERE incarnation = ? ORDER BY sequence DESC LIMIT 1 OFFSET ?)",
                incarnation,
                incarnation,
                count);
    }

    Optional<Row> find(String incarnation, String id) {
        return database.query(ResultStore::row, SELECT_ROWS + "AND id = ?", incarnation, id).stream()
                .findFirst();
    }

    Optional<Event> findEvent(String incarnation, String id) {
        return database
                .query(
                        ResultStore::event,
                        "SELECT schema_version, event FROM results WHERE incarnation = ? AND id = ?",
                        incarnation,
                        id)
                .stream()
                .findFirst();
    }

    /** Newest first. */
    List<Row> before(String incarnation, long sequence, int limit) {
        return database.query(
                ResultStore::row,
                SELECT_ROWS + "AND sequence < ? ORDER BY sequence DESC LIMIT ?",
                incarnation,
                sequence,
                limit);
    }

    /** Oldest first. */
    List<Row> after(String incarnation, long sequence, int limit) {
        return database.query(
                ResultStore::row,
                SELECT_ROWS + "AND sequence > ? ORDER BY sequence LIMIT ?",
                incarnation,
                sequence,
                limit);
    }

    Optional<Row> newest(String incarnation) {
        return before(incarnation, Long.MAX_VALUE, 1).stream().findFirst();
    }

    /** Newest first, without the frames that failed. */
    List<Row> solvedBefore(String incarnation, long sequence, int limit) {
        return database.query(
                ResultStore::row,
                SELECT_ROWS + "AND solved = TRUE AND sequence < ? ORDER BY sequence DESC LIMIT ?",
                incarnation,
                sequence,
                limit);
    }

    Optional<Row> newestSolved(String incarnation) {
        return solvedBefore(incarnation, Long.MAX_VALUE, 1).stream().findFirst();
    }

    private static Row row(ResultSet row) throws SQLException {
        return new Row(row.getLong("sequence"), row.getString("id"), row.getString("document"));
    }

    private static Event event(ResultSet row) throws SQLException {
        Schema.requireReadable(row.getInt("schema_version"));
        try {
            return Event.parseFrom(row.getBytes("event"));
        } catch (InvalidProtocolBufferException e) {
            throw new UnreadableRecordException("The stored result is damaged.", e);
        }
    }
}
