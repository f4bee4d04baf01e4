package io.farside.formats;

import io.farside.solver.Field;
import java.util.List;

/**
 * What a file held.
 *
 * @param field the samples, on ascending axes
 * @param arrangement how to write a result the way this file was laid out
 * @param notes decisions of the reader that the user should hear of; empty for a clean file
 */
public record FieldFile(Field field, Arrangement arrangement, List<String> notes) {
    public FieldFile {
        notes = List.copyOf(notes);
    }
}
