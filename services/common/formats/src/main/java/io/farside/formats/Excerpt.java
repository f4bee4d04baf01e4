package io.farside.formats;

/** Quotes a user's text in a message: short, on one line, and without characters that a terminal would obey. */
final class Excerpt {
    private static final int MAX_LENGTH = 40;

    private Excerpt() {}

    static String of(String text) {
        String start = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
        return '"' + start.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + '"';
    }
}
