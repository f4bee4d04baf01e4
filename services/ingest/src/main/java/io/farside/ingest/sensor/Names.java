package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import java.util.regex.Pattern;

/** What streams and frames may be called. Both appear in URLs, so they keep to characters that need no escaping. */
public final class Names {
    private static final Pattern STREAM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
    private static final Pattern FRAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._:-]{0,127}");

    private Names() {}

    public static String stream(String name) {
        if (!STREAM.matcher(name).matches()) {
            throw new InvalidInputException(
                    "'" + name
                            + "' cannot name a stream: use up to 64 letters, digits, '.', '_' or '-', starting with a letter or digit.");
        }
        return name;
    }

    public static String frame(String id) {
        if (!FRAME.matcher(id).matches()) {
            throw new InvalidInputException(
                    "'" + id
                            + "' cannot be a frame's id: use up to 128 letters, digits, '.', '_', ':' or '-', starting with a letter or digit.");
        }
        return id;
    }
}
