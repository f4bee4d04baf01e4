package io.farside.events;

/** The version that every record carries. Adding a field does not raise it; changing a meaning does. */
public final class Schema {
    public static final int VERSION = 1;

    /** That of a chunk whose snapshots are of a mean of frames, which release 0.1.0 would average again. */
    public static final int AVERAGED_SNAPSHOTS = 2;

    private Schema() {}

    /** Refuses a record that this release would misread. */
    public static void requireReadable(int version) {
        requireReadable(version, VERSION);
    }

    public static void requireReadable(int version, int newest) {
        if (version < 1 || version > newest) {
            throw new UnreadableRecordException(
                    "The record has schema version " + version + ", and this release reads version " + newest + ".");
        }
    }
}
