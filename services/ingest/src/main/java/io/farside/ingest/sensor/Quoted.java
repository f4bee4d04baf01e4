package io.farside.ingest.sensor;

import java.util.Collection;
import java.util.stream.Collectors;

/** Puts a user's text into a message: short, and unable to forge a line of a log. */
public final class Quoted {
    private static final int LONGEST = 80;

    private Quoted() {}

    public static String of(String text) {
        int[] shown = text.codePoints().limit(LONGEST + 1).toArray();
        String excerpt = shown.length > LONGEST ? new String(shown, 0, LONGEST) + "..." : text;
        return "'" + excerpt.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
    }

    /** The first few, and how many there are besides. */
    public static String some(Collection<String> texts) {
        String first = texts.stream().limit(5).map(Quoted::of).collect(Collectors.joining(", "));
        return texts.size() > 5 ? first + " and " + (texts.size() - 5) + " more" : first;
    }
}
