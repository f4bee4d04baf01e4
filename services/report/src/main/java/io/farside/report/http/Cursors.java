package io.farside.report.http;

import io.farside.solver.InvalidInputException;

/** Places in a stream's results, as clients send them back. */
final class Cursors {
    private Cursors() {}

    static long parse(String text, String source) {
        if (!text.matches("[0-9]{1,18}")) {
            throw new InvalidInputException(source + " must be a value that this service gave, not '" + text + "'.");
        }
        return Long.parseLong(text);
    }
}
