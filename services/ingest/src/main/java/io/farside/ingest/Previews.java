package io.farside.ingest;

import static java.util.Objects.requireNonNull;

import io.farside.events.v1.Preview;
import io.farside.formats.Sketch;
import io.farside.solver.Field;
import io.farside.solver.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The measured samples that travel with a frame, so that its result can be shown beside them. */
final class Previews {
    /** 96 by 96, which adds at most 37 kB to an event for each input of a plate. */
    private static final int MOST_SAMPLES = 9216;

    private Previews() {}

    static List<Preview> of(Settings settings, Map<String, Field> inputs) {
        return settings.requiredInputs().stream()
                .map(name -> encode(name, Sketch.of(requireNonNull(inputs.get(name)), MOST_SAMPLES)))
                .toList();
    }

    private static Preview encode(String input, Sketch sketch) {
        Preview.Builder preview = Preview.newBuilder()
                .setInput(input)
                .setScattered(sketch.scattered())
                .setInMetres(sketch.inMetres());
        for (double[] along : sketch.coordinates()) {
            Arrays.stream(along).forEach(preview.addCoordinatesBuilder()::addValues);
        }
        for (double value : sketch.values()) {
            preview.addValues((float) value);
        }
        return preview.build();
    }
}
