package io.farside.report.http;

import io.farside.events.v1.StreamDefinition;
import io.farside.formats.FieldWriter;
import io.farside.formats.OutputFormat;
import io.farside.formats.plot.Plot;
import io.farside.formats.plot.Sketch;
import io.farside.runtime.http.HttpProblem;
import io.farside.solver.Field;
import io.farside.solver.internal.engine.FieldResult;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.function.Function;

/** A stored result's fields as files, in the format that an extension asks for. */
record Download(SolvedFrame solved, String extension) {
    private static final String PNG = "png";

    /** Its picture also has the data, the uncertainty and the choice of n*. */
    Response result() throws IOException {
        if (!extension.equalsIgnoreCase(PNG)) {
            return field("Reconstruction", FieldResult::field);
        }
        Sketch measured = solved.inputPreviews().values().stream().findFirst().orElse(null);
        return respond("image/png", out -> plot().write(solved.result(), measured, out));
    }

    /** Its picture also says which constants it takes as exact. */
    Response deviation() throws IOException {
        return extension.equalsIgnoreCase(PNG)
                ? respond("image/png", out -> plot().writeDeviation(solved.result(), out))
                : field("Uncertainty", FieldResult::standardDeviation);
    }

    Response field(String title, Function<FieldResult, Field> view) throws IOException {
        if (extension.equalsIgnoreCase(PNG)) {
            return respond("image/png", out -> plot().write(title, view.apply(solved.result()), out));
        }
        OutputFormat format = OutputFormat.ofFileName("." + extension)
                .orElseThrow(() -> HttpProblem.notFound(
                        "A field comes as .npy, .csv, .nc, .tif, .asc or .png, not as '." + extension + "'."));
        return respond(
                format.mediaType(),
                out -> FieldWriter.write(view.apply(solved.result()), solved.arrangement(), format, out));
    }

    private Plot plot() {
        StreamDefinition stream = solved.event().getStream();
        return new Plot(stream.getProblem(), stream.getOptionsMap(), solved.arrangement(), stream.getValueUnit());
    }

    /** Written in full first, so that a field which the format cannot hold gets an error and not half a file. */
    private static Response respond(String mediaType, StreamingOutput content) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        content.write(file);
        StreamingOutput body = file::writeTo;
        return Response.ok(body, mediaType).build();
    }
}
