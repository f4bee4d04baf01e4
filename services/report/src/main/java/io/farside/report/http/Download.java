package io.farside.report.http;

import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.formats.FieldWriter;
import io.farside.formats.OutputFormat;
import io.farside.formats.field.Arrangement;
import io.farside.formats.plot.Plot;
import io.farside.formats.plot.Sketch;
import io.farside.runtime.http.HttpProblem;
import io.farside.solver.Field;
import io.farside.solver.internal.engine.FieldResult;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Function;

/** A stored result's fields as files, in the format that an extension asks for. */
final class Download {
    private static final String PNG = "png";

    private final Event event;
    private final FieldResult solution;
    private final Arrangement arrangement;
    private final String extension;

    Download(Lookup.Solved solved, String extension) {
        this.event = solved.event();
        this.solution = solved.result();
        this.arrangement =
                Arrangement.fromBytes(event.getFrame().getArrangement().toByteArray());
        this.extension = extension;
    }

    private interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Its picture also has the data, the uncertainty and the choice of n*. */
    Response result() throws IOException {
        if (!extension.equalsIgnoreCase(PNG)) {
            return field("Reconstruction", FieldResult::field);
        }
        Sketch measured =
                Measured.of(event, solution).values().stream().findFirst().orElse(null);
        return respond("image/png", out -> plot().write(solution, measured, out));
    }

    Response field(String title, Function<FieldResult, Field> view) throws IOException {
        if (extension.equalsIgnoreCase(PNG)) {
            return respond("image/png", out -> plot().write(title, view.apply(solution), out));
        }
        OutputFormat format = OutputFormat.ofFileName("." + extension)
                .orElseThrow(() -> new HttpProblem(
                        Response.Status.NOT_FOUND,
                        "A field comes as .npy, .csv, .nc, .tif, .asc or .png, not as '." + extension + "'."));
        return respond(format.mediaType(), out -> FieldWriter.write(view.apply(solution), arrangement, format, out));
    }

    private Plot plot() {
        StreamDefinition stream = event.getStream();
        return new Plot(stream.getProblem(), stream.getOptionsMap(), arrangement, stream.getValueUnit());
    }

    /** Written in full first, so that a field which the format cannot hold gets an error and not half a file. */
    private static Response respond(String mediaType, Content content) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        content.writeTo(file);
        StreamingOutput body = file::writeTo;
        return Response.ok(body, mediaType).build();
    }
}
