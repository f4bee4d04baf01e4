package io.farside.formats.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** Turns bytes into text, whatever the usual encoding. */
public final class TextDecoding {
    private static final int SAMPLE_BYTES = 4096;

    private TextDecoding() {}

    public static boolean isText(byte[] content) {
        String start = start(content);
        return start.chars().filter(c -> c < '\t').count() * 100 <= start.length();
    }

    public static String start(byte[] content) {
        return decode(Arrays.copyOf(content, Math.min(content.length, SAMPLE_BYTES)));
    }

    public static String decode(byte[] content) {
        String text =
                wideCharset(content).map(wide -> new String(content, wide)).orElseGet(() -> decodeNarrow(content));
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static String decodeNarrow(byte[] content) {
        String text = new String(content, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') < 0 || text.startsWith("\uFEFF")) {
            return text;
        }
        // Legacy code pages agree on digits and separators, so the wrong one can only garble a title or a name.
        return new String(content, Charset.forName("windows-1252"));
    }

    private static Optional<Charset> wideCharset(byte[] content) {
        String start = Bytes.start(content, 4);
        if (start.equals("ÿþ\0\0") || start.equals("\0\0þÿ")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (start.startsWith("ÿþ") || start.startsWith("þÿ")) {
            return Optional.of(StandardCharsets.UTF_16);
        }
        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        int length = Math.min(content.length, SAMPLE_BYTES);
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += content[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) * 4 <= length) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
}
