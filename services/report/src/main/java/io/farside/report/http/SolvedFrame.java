package io.farside.report.http;

import io.farside.events.v1.Event;
import io.farside.events.v1.Preview;
import io.farside.formats.field.Arrangement;
import io.farside.formats.plot.Sketch;
import io.farside.runtime.http.HttpProblem;
import io.farside.solver.Field;
import io.farside.solver.InputSummary;
import io.farside.solver.internal.engine.FieldResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A stored result that is a field, with what its event says of the frame. */
record SolvedFrame(Event event, FieldResult result) {
    Arrangement arrangement() {
        return Arrangement.fromBytes(event.getFrame().getArrangement().toByteArray());
    }

    /** Empty unless the frame was simulated. */
    double[] truth() {
        return array(event.getFrame().getTruthList());
    }

    Field iterate(String steps) {
        if (steps.equals("limit")) {
            return result.limit();
        }
        return result.snapshots().stream()
                .filter(snapshot -> Long.toString(snapshot.steps()).equals(steps))
                .findFirst()
                .map(snapshot -> result.iterate(snapshot.steps()))
                .orElseThrow(() -> HttpProblem.notFound("This result has no snapshot at '" + steps + "' steps."));
    }

    /** By name, with the input that carries the hidden field first. */
    Map<String, Sketch> inputPreviews() {
        Map<String, Sketch> inputs = new LinkedHashMap<>();
        for (InputSummary input : result.summary().inputs()) {
            event.getFrame().getPreviewsList().stream()
                    .filter(preview -> preview.getInput().equals(input.name()))
                    .forEach(preview -> inputs.put(input.name(), decode(preview)));
        }
        return inputs;
    }

    private static Sketch decode(Preview preview) {
        return new Sketch(
                preview.getCoordinatesList().stream()
                        .map(along -> array(along.getValuesList()))
                        .toList(),
                preview.getScattered(),
                preview.getInMetres(),
                array(preview.getValuesList()));
    }

    private static double[] array(List<? extends Number> values) {
        return values.stream().mapToDouble(Number::doubleValue).toArray();
    }
}
