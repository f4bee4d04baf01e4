package io.farside.ingest.sensor;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Parses one line of InfluxDB line protocol: {@code measurement[,tag=value...] field=value[,...] [time]}. */
public final class LineProtocol {
    private static final Pattern INTEGER = Pattern.compile("-?\\d{1,20}[iu]");
    private static final Pattern TIME = Pattern.compile("-?\\d{1,30}");
    private static final Pattern BOOLEAN = Pattern.compile("(?i)t|true|f|false");

    /** The measurement of the lines that {@code farside send} makes of a log. */
    private static final String REPLAY = "farside-replay";

    private static final String QUALITY = "quality";

    /**
     * What a line has under the name "quality", in any letter case.
     *
     * @param field empty if it is a tag
     */
    public record Flag(String field, String text) {
        private static final Flag NONE = new Flag("", "");
    }

    /** A field's value is empty if it is a boolean, or text that is not a number. */
    public record Point(
            String measurement,
            Map<String, String> tags,
            Map<String, OptionalDouble> fields,
            Optional<BigDecimal> time,
            Flag flag) {
        /** Then its fields are the sensors' ids and its time stands, whatever the sensors' series and clocks. */
        public boolean isReplayed() {
            return measurement.equals(REPLAY);
        }
    }

    private final String line;
    private int at;
    private Flag flag = Flag.NONE;

    private LineProtocol(String line) {
        this.line = line;
    }

    /** Throws {@link InvalidInputException}, naming the column. */
    public static Point parse(String line) {
        return new LineProtocol(line).point();
    }

    /** Reads a line that stops after the name of its only field. */
    public static Optional<Point> series(String text) {
        try {
            return Optional.of(parse(text.strip() + "=0"))
                    .filter(point -> point.fields().size() == 1);
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    private Point point() {
        skipSpaces();
        String measurement = name(", ", "a measurement");
        Map<String, String> tags = new HashMap<>();
        while (take(',')) {
            String tag = key("a tag");
            String text = name(", ", "the tag's value");
            tags.put(tag, text);
            if (tag.equalsIgnoreCase(QUALITY)) {
                flag = new Flag("", text);
            }
        }
        skipSpaces();
        Map<String, OptionalDouble> fields = new LinkedHashMap<>();
        do {
            String field = key("a field");
            int start = at;
            fields.put(field, value());
            if (field.equalsIgnoreCase(QUALITY)) {
                flag = new Flag(field, bare(line.substring(start, at)));
            }
        } while (take(','));
        if (at < line.length() && line.charAt(at) != ' ') {
            throw expected("a comma or a space");
        }
        skipSpaces();
        String time = line.substring(at).strip();
        if (!time.isEmpty() && !TIME.matcher(time).matches()) {
            throw expected("a whole number for the time");
        }
        return new Point(
                measurement, tags, fields, time.isEmpty() ? Optional.empty() : Optional.of(new BigDecimal(time)), flag);
    }

    /** A field's value without its quotes or its mark of an integer, and with true spelled out. */
    private static String bare(String value) {
        if (value.startsWith("\"")) {
            return value.substring(1, value.length() - 1);
        }
        if (value.equalsIgnoreCase("t")) {
            return "true";
        }
        return value.endsWith("i") || value.endsWith("u") ? value.substring(0, value.length() - 1) : value;
    }

    private String key(String what) {
        String key = name(",= ", what);
        if (!take('=')) {
            throw expected("'=' after " + Excerpt.setting(key));
        }
        return key;
    }

    /** A backslash escapes only the characters that could end a name, and is otherwise itself. */
    private String name(String ends, String what) {
        StringBuilder name = new StringBuilder();
        for (; at < line.length() && ends.indexOf(line.charAt(at)) < 0; at++) {
            if (line.charAt(at) == '\\' && at + 1 < line.length() && ",= ".indexOf(line.charAt(at + 1)) >= 0) {
                at++;
            }
            name.append(line.charAt(at));
        }
        if (name.isEmpty()) {
            throw expected(what);
        }
        return name.toString();
    }

    private OptionalDouble value() {
        int start = at;
        if (take('"')) {
            while (!take('"')) {
                if (at >= line.length()) {
                    throw expected("a closing quote");
                }
                at += line.charAt(at) == '\\' && at + 1 < line.length() ? 2 : 1;
            }
            return Values.parse(line.substring(start + 1, at - 1));
        }
        String text = name(", ", "a value");
        OptionalDouble value =
                Values.parse(INTEGER.matcher(text).matches() ? text.substring(0, text.length() - 1) : text);
        if (value.isEmpty() && !BOOLEAN.matcher(text).matches()) {
            at = start;
            throw expected("a number");
        }
        return value;
    }

    private boolean take(char wanted) {
        boolean found = at < line.length() && line.charAt(at) == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < line.length() && line.charAt(at) == ' ') {
            at++;
        }
    }

    private InvalidInputException expected(String what) {
        return new InvalidInputException(
                "expected " + what + " at column " + (at + 1) + " of " + Excerpt.setting(line));
    }
}
