package io.farside.formats;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.Georeference;
import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.ReadBuffers;
import io.farside.formats.io.Source;
import io.farside.formats.io.TextDecoding;
import io.farside.solver.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a field from any supported format, which it tells by content. */
public final class FieldReader {
    private static final Pattern EXTENSION = Pattern.compile("(\\.\\p{Alnum}+)?$");
    private static final int MAX_PROJECTION_BYTES = 1 << 16;

    private FieldReader() {}

    /** Throws {@link InvalidInputException}, naming {@code sourceName}, if the content is not a readable field. */
    public static FieldFile read(byte[] content, String sourceName, ReadOptions options) {
        return read(content, sourceName, options, new ReadBuffers());
    }

    private static FieldFile read(byte[] content, String sourceName, ReadOptions options, ReadBuffers buffers) {
        return Source.named(sourceName, () -> finish(InputFormat.of(content).read(content, options, buffers), options));
    }

    /**
     * Also heeds a .prj file beside an ESRI or Surfer grid.
     *
     * @throws InvalidInputException if the file cannot be opened or is not a readable field
     */
    public static FieldFile read(Path file, ReadOptions options) {
        return read(file, options, new ReadBuffers());
    }

    /** The same, but the field's values are good only until the buffers are next used. */
    public static FieldFile read(Path file, ReadOptions options, ReadBuffers buffers) {
        return read(Source.content(file, buffers), file.toString(), withProjection(file, options), buffers);
    }

    static ReadOptions withProjection(Path file, ReadOptions options) {
        Path beside = Path.of(EXTENSION.matcher(file.toString()).replaceFirst(".prj"));
        if (!Files.isRegularFile(beside) || beside.toFile().length() > MAX_PROJECTION_BYTES) {
            return options;
        }
        String text = TextDecoding.decode(Source.content(beside));
        return text.contains("UNIT[") ? options.withProjection(Georeference.ofWellKnownText(text)) : options;
    }

    static FieldFile finish(FieldFile file, ReadOptions options) {
        List<String> notes = new ArrayList<>(file.notes());
        double[] values = file.field().values();
        (options.companion == null ? options.noData.blank(values) : options.companion.blank(values, options))
                .ifPresent(notes::add);
        if (Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new InvalidInputException("no values: every sample is missing");
        }
        file.companions()
                .forEach((companion, field) -> companion
                        .blank(field.values(), options)
                        .filter(note -> !notes.contains(note))
                        .ifPresent(notes::add));
        return new FieldFile(file.field(), file.arrangement(), file.companions(), file.units(), notes);
    }
}
