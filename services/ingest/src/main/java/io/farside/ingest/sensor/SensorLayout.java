package io.farside.ingest.sensor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.farside.events.v1.Sensor;
import io.farside.formats.FieldReader;
import io.farside.formats.field.Arrangement;
import io.farside.formats.field.FieldFile;
import io.farside.formats.field.ReadOptions;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Where a stream's sensors are. The layout holds every place that any input is measured at, and never changes. */
public final class SensorLayout {
    private static final ReadOptions PLAIN_TABLE = ReadOptions.parse(Map.of("decimal", "point"));

    private final List<Sensor> sensors;
    private final FieldFile table;
    private final Map<List<Double>, Integer> sampleAt = new HashMap<>();
    private final Map<String, BitSet> vacant = new ConcurrentHashMap<>();

    /** The places are read as a table, so that they form a grid exactly when a file of them would. */
    SensorLayout(List<Sensor> sensors) {
        this.sensors = sensors;
        List<List<Double>> places =
                sensors.stream().map(SensorLayout::place).distinct().toList();
        if (places.size() < 2) {
            throw new InvalidInputException("The sensors must be at two or more different positions.");
        }
        StringBuilder text =
                new StringBuilder("x,y,z,".substring(0, 2 * places.get(0).size())).append("value\n");
        for (int row = 0; row < places.size(); row++) {
            for (double coordinate : places.get(row)) {
                BigDecimal plain = BigDecimal.valueOf(coordinate).stripTrailingZeros();
                text.append(plain.toPlainString()).append(',');
            }
            // The value tells where the row went. The half keeps it from looking like a mark for missing data.
            text.append(row + 0.5).append('\n');
        }
        table = FieldReader.read(text.toString().getBytes(UTF_8), "the sensors' positions", PLAIN_TABLE);
        double[] rows = table.field().values();
        for (int sample = 0; sample < rows.length; sample++) {
            if (!Double.isNaN(rows[sample])) {
                sampleAt.put(places.get((int) rows[sample]), sample);
            }
        }
    }

    public static boolean feeds(Sensor sensor, String input) {
        return sensor.getInput().isEmpty() || sensor.getInput().equals(input);
    }

    public Arrangement arrangement() {
        return table.arrangement();
    }

    /** NaN where the input has no sensor with a value, and the mean where it has several. */
    public Field field(String input, Map<String, Double> bySensor) {
        Layout layout = table.field().layout();
        double[] sums = new double[layout.size()];
        int[] counts = new int[layout.size()];
        for (Sensor sensor : sensors) {
            Double value = bySensor.get(sensor.getId());
            if (value != null && feeds(sensor, input)) {
                int sample = requireNonNull(sampleAt.get(place(sensor)));
                sums[sample] += value;
                counts[sample]++;
            }
        }
        Arrays.setAll(sums, sample -> counts[sample] == 0 ? Double.NaN : sums[sample] / counts[sample]);
        return new Field(layout, sums);
    }

    /** The samples at which an input has no sensor. */
    public BitSet vacant(String input) {
        return vacant.computeIfAbsent(input, unused -> {
            BitSet places = new BitSet();
            places.set(0, table.field().layout().size());
            sensors.stream()
                    .filter(sensor -> feeds(sensor, input))
                    .forEach(sensor -> places.clear(requireNonNull(sampleAt.get(place(sensor)))));
            return places;
        });
    }

    private static List<Double> place(Sensor sensor) {
        return List.copyOf(sensor.getPositionList());
    }
}
