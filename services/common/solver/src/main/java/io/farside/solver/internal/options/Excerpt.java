package io.farside.solver.internal.options;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Quotes a user's text in a message: short, on one line, and without characters that a terminal would obey. */
public final class Excerpt {
    private static final int LONGEST_CONTENT = 40;
    private static final int LONGEST_SETTING = 80;
    private static final int MOST_CONTENTS = 12;
    private static final int MOST_SETTINGS = 5;

    private Excerpt() {}

    /** Text from a file. */
    public static String of(String text) {
        return '"' + tamed(text, LONGEST_CONTENT) + '"';
    }

    public static String list(Stream<String> texts) {
        List<String> first = texts.limit(MOST_CONTENTS + 1).map(Excerpt::of).toList();
        return first.size() > MOST_CONTENTS
                ? String.join(", ", first.subList(0, MOST_CONTENTS)) + " and more"
                : String.join(", ", first);
    }

    /** A name or a value from an option, a definition or a reading. */
    public static String setting(String text) {
        return "'" + tamed(text, LONGEST_SETTING) + "'";
    }

    public static String settings(Collection<String> texts) {
        String first = texts.stream().limit(MOST_SETTINGS).map(Excerpt::setting).collect(Collectors.joining(", "));
        return texts.size() > MOST_SETTINGS ? first + " and " + (texts.size() - MOST_SETTINGS) + " more" : first;
    }

    private static String tamed(String text, int longest) {
        int[] shown = text.codePoints().limit(longest + 1L).toArray();
        String start = shown.length > longest ? new String(shown, 0, longest) + "..." : text;
        return start.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }
}
