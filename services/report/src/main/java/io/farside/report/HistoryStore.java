package io.farside.report;

import io.farside.events.v1.Event;
import io.farside.events.v1.SurfaceRevision;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Each sideways-heat stream's history, as last revised. Times are nanoseconds since 1970, and ranges include their ends. */
@Singleton
final class HistoryStore {
    private static final int PAGE = 10_000;
    private static final String SELECT =
            "SELECT time, value, sd, flux, flux_sd FROM history WHERE incarnation = ? AND time BETWEEN ? AND ? ORDER BY time ";

    private final Database database;

    HistoryStore(Database database) {
        this.database = database;
    }

    /** What must be done in the transaction that stores a result. */
    static List<Database.Batch> revising(Event event) {
        SurfaceRevision revision = event.getSurface();
        if (revision.getTimesCount() == 0) {
            return List.of();
        }
        String incarnation = event.getStream().getIncarnation();
        Object[] range = {incarnation, revision.getTimes(0), revision.getUntil()};
        List<Object[]> points = SurfacePoint.allOf(revision).stream()
                // SQLite stores NaN as null.
                .map(point -> new Object[] {
                    incarnation,
                    point.time(),
                    point.value(),
                    point.sd(),
                    point.flux(),
                    point.fluxSd(),
                    event.getFrame().getId()
                })
                .toList();
        return List.of(
                new Database.Batch(
                        "DELETE FROM history WHERE incarnation = ? AND time BETWEEN ? AND ?", List.<Object[]>of(range)),
                new Database.Batch(
                        "INSERT OR REPLACE INTO history (incarnation, time, value, sd, flux, flux_sd, result) SELECT ?1, ?2, ?3, ?4, ?5, ?6, sequence FROM results WHERE incarnation = ?1 AND id = ?7",
                        points));
    }

    /** The newest points of a range, oldest first. */
    List<SurfacePoint> newest(String incarnation, long from, long to, int limit) {
        List<SurfacePoint> points =
                database.query(HistoryStore::point, SELECT + "DESC LIMIT ?", incarnation, from, to, limit);
        Collections.reverse(points);
        return points;
    }

    /** A whole range, read a page at a time so that a slow client holds no connection. */
    Iterable<SurfacePoint> all(String incarnation, long from, long to) {
        return () -> new Iterator<>() {
            private Iterator<SurfacePoint> page = Collections.emptyIterator();
            private long next = from;

            @Override
            public boolean hasNext() {
                if (!page.hasNext()) {
                    page = database.query(HistoryStore::point, SELECT + "LIMIT ?", incarnation, next, to, PAGE)
                            .iterator();
                }
                return page.hasNext();
            }

            @Override
            public SurfacePoint next() {
                SurfacePoint point = page.next();
                next = point.time() + 1;
                return point;
            }
        };
    }

    private static SurfacePoint point(ResultSet row) throws SQLException {
        boolean withFlux = row.getObject("flux") != null;
        return new SurfacePoint(
                row.getLong("time"),
                row.getDouble("value"),
                row.getDouble("sd"),
                withFlux ? row.getDouble("flux") : Double.NaN,
                withFlux ? row.getDouble("flux_sd") : Double.NaN);
    }
}
