package io.farside.formats;

import io.farside.formats.field.FieldFile;
import io.farside.formats.field.InputFormat;
import io.farside.formats.field.ReadOptions;
import io.farside.solver.InvalidInputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Formats that are not read. Naming them tells the user what to do. */
final class ForeignFormats implements InputFormat {
    private record Signature(String name, Pattern start) {
        Signature(String name, String start) {
            this(name, Pattern.compile(start));
        }
    }

    private static final List<Signature> SIGNATURES = List.of(
            new Signature("a PNG or JPEG picture", "\\x89PNG|\\xFF\\xD8\\xFF"),
            new Signature("an old or encrypted Excel file", "\\xD0\\xCF\\x11\\xE0"),
            new Signature("a gzip archive", "\\x1F\\x8B"),
            new Signature("a MATLAB file", "MATLAB \\d.\\d MAT"));

    @Override
    public String name() {
        return "unsupported";
    }

    @Override
    public boolean recognises(byte[] content) {
        return nameOf(content).isPresent();
    }

    @Override
    public FieldFile read(byte[] content, ReadOptions options) {
        throw new InvalidInputException(
                "this is " + nameOf(content).orElseThrow() + ", which is not supported; save it as CSV or .npy");
    }

    private static Optional<String> nameOf(byte[] content) {
        String start = new String(content, 0, Math.min(content.length, 64), StandardCharsets.ISO_8859_1);
        return SIGNATURES.stream()
                .filter(signature -> signature.start().matcher(start).lookingAt())
                .map(Signature::name)
                .findFirst();
    }
}
