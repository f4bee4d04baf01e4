package io.farside.ingest.sensor;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** What a device says of its own reading, in the words and codes of OPC UA, OPC DA and the gateways that follow them. */
public enum Quality {
    /** A number that is no known code, such as a signal's strength. */
    NO_FLAG,
    GOOD,
    BAD;

    private static final List<String> GOOD_WORDS = List.of("good", "statusgood", "ok", "valid", "true");

    /** OPC DA's bad and uncertain codes, and Sparkplug's stale. Zero is good in OPC UA, but a doubt must not pass. */
    private static final Set<Long> BAD_CODES =
            Set.of(0L, 4L, 8L, 12L, 16L, 20L, 24L, 28L, 32L, 64L, 68L, 80L, 84L, 88L, 500L);

    /** The two highest of an OPC UA status's 32 bits are set if it is uncertain or bad. */
    private static final int SEVERITY_SHIFT = 30;

    /** Whether a number is in the range that OPC DA and Sparkplug call good. */
    public static boolean isGoodCode(double code) {
        return code >= 192 && code <= 255;
    }

    /** With any {@code alsoGood}, which is the stream's {@code goodQuality}, every number is a flag. */
    public static Quality of(String flag, List<String> alsoGood) {
        String text = flag.strip().toLowerCase(Locale.ROOT);
        if (text.isEmpty()) {
            return NO_FLAG;
        }
        boolean numeric = text.chars().allMatch(character -> "-.0123456789".indexOf(character) >= 0);
        for (String good : alsoGood) {
            boolean word = Character.isLetter(good.charAt(0));
            if (good.equals("any") || text.equals(good) || (word && text.contains(good))) {
                return GOOD;
            }
        }
        return numeric ? ofCode(Values.parse(text).orElse(Double.NaN), !alsoGood.isEmpty()) : ofWords(text);
    }

    private static Quality ofCode(double code, boolean listed) {
        if (isGoodCode(code)) {
            return GOOD;
        }
        long whole = (long) code;
        // Some gateways write a status as a signed number.
        boolean known = whole == code && (BAD_CODES.contains(whole) || Math.abs(whole) >> SEVERITY_SHIFT != 0);
        return known || listed ? BAD : NO_FLAG;
    }

    /** Telegraf ends a sentence with the status in hexadecimal, which says more than its words. */
    private static Quality ofWords(String text) {
        int start = text.lastIndexOf("0x") + 2;
        int digits = start < 2
                ? 0
                : (int) IntStream.range(start, text.length())
                        .takeWhile(at -> Character.digit(text.charAt(at), 16) >= 0)
                        .count();
        boolean good = digits > 0
                ? digits <= 8 && Long.parseLong(text, start, start + digits, 16) >> SEVERITY_SHIFT == 0
                : GOOD_WORDS.stream().anyMatch(text::startsWith);
        return good ? GOOD : BAD;
    }
}
