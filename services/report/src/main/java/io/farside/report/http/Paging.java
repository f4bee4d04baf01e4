package io.farside.report.http;

import io.farside.report.store.ResultStore;
import io.farside.runtime.http.PageSize;
import io.farside.solver.InvalidInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which page of a stream's results a request asks for. */
record Paging(int size, long before) {
    private static final PageSize SIZE = new PageSize(100, 1000);

    static Paging parse(@Nullable String limit, @Nullable String cursor) {
        return new Paging(SIZE.parse(limit), cursor == null ? Long.MAX_VALUE : parseCursor(cursor, "'cursor'"));
    }

    /** The URL of the next page, from rows that were read with one to spare. */
    @Nullable
    String next(String path, List<ResultStore.Row> rows) {
        return rows.size() > size
                ? path + "?limit=" + size + "&cursor=" + rows.get(size - 1).sequence()
                : null;
    }

    /** A place in a stream's results, as a client sends it back. */
    static long parseCursor(String text, String source) {
        if (!text.matches("[0-9]{1,18}")) {
            throw new InvalidInputException(source + " must be a value that this service gave, not '" + text + "'.");
        }
        return Long.parseLong(text);
    }
}
