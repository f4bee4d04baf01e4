package io.farside.formats.field;

import io.farside.formats.io.ReadBuffers;
import io.farside.solver.InvalidInputException;

/** One kind of file. To add a kind, implement this and list it in {@link FieldReader}. */
public interface InputFormat {
    /** For people. */
    String name();

    /** Judges by content alone, and cheaply: names and extensions are not to be trusted. */
    boolean recognises(byte[] content);

    /** Throws {@link InvalidInputException} with the cause and the place; the caller adds the file's name. */
    FieldFile read(byte[] content, ReadOptions options);

    /** The same, for a format so quick to read that a new array for its values would count. */
    default FieldFile read(byte[] content, ReadOptions options, ReadBuffers buffers) {
        return read(content, options);
    }
}
