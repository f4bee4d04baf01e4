package io.farside.report;

import io.farside.events.v1.Frame;
import io.farside.formats.Arrangement;
import io.farside.formats.FieldPng;
import io.farside.formats.FieldWriter;
import io.farside.formats.OutputFormat;
import io.farside.runtime.HttpProblem;
import io.farside.solver.Field;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** The formats in which a field is served, by the extension that asks for each. */
enum Download {
    NPY("application/octet-stream"),
    CSV("text/csv;charset=UTF-8"),
    PNG("image/png");

    private final String mediaType;

    Download(String mediaType) {
        this.mediaType = mediaType;
    }

    static Download byExtension(String extension) {
        return Arrays.stream(values())
                .filter(download -> download.name().equalsIgnoreCase(extension))
                .findFirst()
                .orElseThrow(() -> new HttpProblem(
                        Response.Status.NOT_FOUND,
                        "A field comes as .npy, .csv or .png, not as '." + extension + "'."));
    }

    /** Written in full first, so that a field which the format cannot hold gets an error and not half a file. */
    Response of(Field field, Frame frame) throws IOException {
        Arrangement arrangement = Arrangement.fromBytes(frame.getArrangement().toByteArray());
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        switch (this) {
            case NPY -> FieldWriter.write(field, arrangement, OutputFormat.NPY, file);
            case CSV -> FieldWriter.write(field, arrangement, OutputFormat.CSV, file);
            case PNG -> FieldPng.write(field, file);
        }
        StreamingOutput body = file::writeTo;
        return Response.ok(body, mediaType).build();
    }
}
