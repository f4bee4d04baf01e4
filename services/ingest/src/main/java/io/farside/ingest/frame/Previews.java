package io.farside.ingest.frame;

import static java.util.Objects.requireNonNull;

import io.farside.events.v1.Preview;
import io.farside.formats.plot.Sketch;
import io.farside.solver.Field;
import io.farside.solver.Layout;
import io.farside.solver.Readings;
import io.farside.solver.internal.engine.Needs;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The measured samples that travel with a frame, so that its result can be shown beside them. */
public final class Previews {
    /** 96 by 96, which adds at most 37 kB to an event for each input of a plate. */
    private static final int MOST_SAMPLES = 9216;

    private static final int MOST_ROWS = 1000;

    private Previews() {}

    public static List<Preview> of(Needs needs, Map<String, Field> inputs) {
        return needs.required().stream()
                .map(name -> encode(name, Sketch.of(requireNonNull(inputs.get(name)), MOST_SAMPLES)))
                .toList();
    }

    /** One for each sensor, over seconds since 1970. */
    public static List<Preview> of(List<String> sensors, Readings readings, Instant start) {
        return IntStream.range(0, sensors.size())
                .mapToObj(sensor -> of(
                        sensors.get(sensor), readings.times(), readings.values().get(sensor), start))
                .toList();
    }

    /** Gaps go first, or the thinning could keep nothing else. */
    static Preview of(String name, double[] times, double[] values, Instant start) {
        int[] rows = IntStream.range(0, times.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        double origin = start.getEpochSecond() + start.getNano() / 1e9;
        double[] instants =
                Arrays.stream(rows).mapToDouble(row -> origin + times[row]).toArray();
        double[] known = Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
        return encode(name, Sketch.of(new Field(new Layout.Points(1, instants), known), MOST_ROWS));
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
