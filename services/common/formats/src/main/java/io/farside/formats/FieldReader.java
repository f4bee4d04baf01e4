package io.farside.formats;

import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Reads a field from any supported format, which it tells by content. */
public final class FieldReader {
    private static final long MAX_FILE_BYTES = 1L << 30;

    /** Text comes last because it has no signature. */
    private static final List<InputFormat> FORMATS = List.of(new NpyFormat(), new ForeignFormats(), new TextFormat());

    private FieldReader() {}

    /** Throws {@link InvalidInputException}, naming {@code sourceName}, if the content is not a readable field. */
    public static FieldFile read(byte[] content, String sourceName, ReadOptions options) {
        try {
            for (InputFormat format : FORMATS) {
                if (format.recognises(content)) {
                    return requireValues(format.read(content, options));
                }
            }
            throw new InvalidInputException("this is neither a text file nor a .npy file");
        } catch (InvalidInputException e) {
            throw new InvalidInputException(sourceName + ": " + e.getMessage(), e);
        }
    }

    /** Throws {@link InvalidInputException} if the file cannot be opened or is not a readable field. */
    public static FieldFile read(Path file, ReadOptions options) {
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                throw new InvalidInputException(file + ": the file is larger than the limit of 1 GiB");
            }
            return read(Files.readAllBytes(file), file.toString(), options);
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new InvalidInputException(file + ": no permission to read it", e);
        } catch (IOException e) {
            throw new InvalidInputException(file + ": cannot be read: " + e.getMessage(), e);
        }
    }

    private static FieldFile requireValues(FieldFile file) {
        for (double value : file.field().values()) {
            if (!Double.isNaN(value)) {
                return file;
            }
        }
        throw new InvalidInputException("no values: every sample is missing");
    }
}
