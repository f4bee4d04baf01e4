package io.farside.formats.io;

import java.util.List;
import java.util.stream.Stream;

/** Quotes a user's text in a message: short, on one line, and without characters that a terminal would obey. */
public final class Excerpt {
    private static final int MAX_LENGTH = 40;
    private static final int MAX_LISTED = 12;

    private Excerpt() {}

    public static String list(Stream<String> texts) {
        List<String> first = texts.limit(MAX_LISTED + 1).map(Excerpt::of).toList();
        return first.size() > MAX_LISTED
                ? String.join(", ", first.subList(0, MAX_LISTED)) + " and more"
                : String.join(", ", first);
    }

    public static String of(String text) {
        String start = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
        return '"' + start.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + '"';
    }
}
