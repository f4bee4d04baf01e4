package io.farside.report.store;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Each sideways-heat stream's history, as last revised. Times are nanoseconds since 1970, and ranges include their ends. */
@Singleton
public record HistoryStore(Database database) {
    private static final int PAGE = 10_000;
    private static final String SELECT =
            "SELECT time, value, sd, flux, flux_sd FROM history WHERE incarnation = ? AND time BETWEEN ? AND ? ORDER BY time ";
    private static final String UPSERT = """
            INSERT INTO history (incarnation, time, result, value, sd, flux, flux_sd) VALUES (?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT (incarnation, time) DO UPDATE SET result = excluded.result, value = excluded.value,
                sd = excluded.sd, flux = excluded.flux, flux_sd = excluded.flux_sd""";

    /** Replaces the range that a result covers, in the transaction that has just stored it. */
    static void revise(Statements transaction, NewResult result) throws SQLException {
        if (result.points().isEmpty()) {
            return;
        }
        String incarnation = result.key().incarnation();
        String find = "SELECT sequence FROM results WHERE incarnation = ? AND id = ?";
        long sequence = transaction
                .query(row -> row.getLong(1), find, incarnation, result.key().id())
                .get(0);
        transaction.update(
                "DELETE FROM history WHERE incarnation = ? AND time BETWEEN ? AND ?",
                incarnation,
                result.points().get(0).time(),
                result.event().getSurface().getUntil());
        transaction.updateEach(
                UPSERT,
                result.points().stream()
                        .map(point -> new Object[] {
                            incarnation, point.time(), sequence, point.value(), point.sd(), point.flux(), point.fluxSd()
                        })
                        .toList());
    }

    /** The newest points of a range, oldest first. */
    public List<SurfacePoint> newest(String incarnation, long from, long to, int limit) {
        List<SurfacePoint> points =
                database.query(HistoryStore::point, SELECT + "DESC LIMIT ?", incarnation, from, to, limit);
        Collections.reverse(points);
        return points;
    }

    /** A whole range, read a page at a time so that a slow client holds no connection. */
    public Iterable<SurfacePoint> all(String incarnation, long from, long to) {
        LongFunction<List<SurfacePoint>> pageFrom =
                time -> database.query(HistoryStore::point, SELECT + "LIMIT ?", incarnation, time, to, PAGE);
        UnaryOperator<List<SurfacePoint>> next =
                page -> pageFrom.apply(page.get(page.size() - 1).time() + 1);
        return () -> Stream.iterate(pageFrom.apply(from), page -> !page.isEmpty(), next)
                .flatMap(List::stream)
                .iterator();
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
