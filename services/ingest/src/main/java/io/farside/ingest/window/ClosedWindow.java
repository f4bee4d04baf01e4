package io.farside.ingest.window;

import io.farside.events.v1.Reading;
import io.farside.events.v1.WindowMeans;
import io.farside.solver.Readings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A span of event time that takes no more readings. Its start is in nanoseconds since 1970.
 *
 * @param readings those to use, earlier ones that still stand included: after scale and offset, and oldest first
 * @param received how many came for it
 * @param frozen the sensors that were left out for not changing
 * @param early the sensors whose clocks are so far ahead that their readings are old by now
 * @param stands how long after its end all its readings stand
 */
public record ClosedWindow(
        long start, List<Reading> readings, int received, List<String> frozen, List<String> early, long stands) {
    WindowMeans means() {
        Map<String, Double> bySensor = readings.stream()
                .collect(Collectors.groupingBy(Reading::getSensor, Collectors.averagingDouble(Reading::getValue)));
        return WindowMeans.newBuilder()
                .putAllValues(bySensor)
                .setReadings(received)
                .build();
    }

    Readings rows(List<String> sensors) {
        double[] times = readings.stream().mapToDouble(this::seconds).distinct().toArray();
        double[][] values = new double[sensors.size()][times.length];
        for (double[] column : values) {
            Arrays.fill(column, Double.NaN);
        }
        for (Reading reading : readings) {
            values[sensors.indexOf(reading.getSensor())][Arrays.binarySearch(times, seconds(reading))] =
                    reading.getValue();
        }
        return new Readings(times, List.of(values), 1);
    }

    private double seconds(Reading reading) {
        return (reading.getTime() - start) / 1e9;
    }
}
