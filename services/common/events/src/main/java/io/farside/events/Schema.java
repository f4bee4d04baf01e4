package io.farside.events;

/** The version that every record carries. Adding a field does not raise it; changing a meaning does. */
public final class Schema {
    public static final int VERSION = 1;

    private Schema() {}

    /** Refuses a record that this release would misread. */
    public static void requireReadable(int version) {
        if (version < 1 || version > VERSION) {
            throw new UnreadableRecordException(
                    "The record has schema version " + version + ", and this release reads version " + VERSION + ".");
        }
    }
}
