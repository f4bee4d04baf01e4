package io.farside.report;

import io.farside.solver.InvalidInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which page of a stream's results a request asks for. */
record Paging(int size, long before) {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1000;

    static Paging parse(@Nullable String limit, @Nullable String cursor) {
        if (limit != null && (!limit.matches("[1-9][0-9]{0,3}") || Integer.parseInt(limit) > MAX_LIMIT)) {
            throw new InvalidInputException(
                    "'limit' must be a whole number from 1 to " + MAX_LIMIT + ", not '" + limit + "'.");
        }
        return new Paging(
                limit == null ? DEFAULT_LIMIT : Integer.parseInt(limit),
                cursor == null ? Long.MAX_VALUE : Cursors.parse(cursor, "'cursor'"));
    }

    /** The URL of the next page, from rows that were read with one to spare. */
    @Nullable
    String next(String path, List<ResultStore.Row> rows) {
        return rows.size() > size
                ? path + "?limit=" + size + "&cursor=" + rows.get(size - 1).sequence()
                : null;
    }
}
