package io.farside.runtime.kafka;

import io.farside.events.UnreadableRecordException;

/** Checks the names and ids in a record. They are copied into keys and chunks, which Kafka refuses if too large. */
public final class Labels {
    private static final int LONGEST = 256;

    private Labels() {}

    static boolean isSound(String label) {
        return label.length() <= LONGEST && label.indexOf('\0') < 0;
    }

    public static void requireSound(String... labels) {
        for (String label : labels) {
            if (!isSound(label)) {
                throw new UnreadableRecordException(
                        "The record has a key, name or id with more than " + LONGEST + " characters, or with a NUL.");
            }
        }
    }
}
