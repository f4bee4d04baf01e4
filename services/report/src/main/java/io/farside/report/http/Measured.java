package io.farside.report.http;

import io.farside.events.v1.Event;
import io.farside.events.v1.Preview;
import io.farside.formats.plot.Sketch;
import io.farside.solver.InputSummary;
import io.farside.solver.internal.engine.FieldResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The previews of its inputs that a solved frame carries. */
final class Measured {
    private Measured() {}

    /** By name, with the input that carries the hidden field first. */
    static Map<String, Sketch> of(Event event, FieldResult solution) {
        Map<String, Sketch> inputs = new LinkedHashMap<>();
        for (InputSummary input : solution.summary().inputs()) {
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

    static double[] array(List<? extends Number> values) {
        return values.stream().mapToDouble(Number::doubleValue).toArray();
    }
}
