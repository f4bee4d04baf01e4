package io.farside.ingest.window;

import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.Reading;
import io.farside.events.v1.StreamDefinition;
import io.farside.ingest.frame.Previews;
import io.farside.ingest.publish.Steps;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.engine.Inputs;
import java.util.Arrays;
import java.util.List;

/** Turns a window's readings into rows of a log. Each keeps its own time, where other problems take the window's mean. */
final class WindowRows {
    private WindowRows() {}

    static Event event(
            Preparer preparer,
            StreamDefinition stream,
            List<String> sensors,
            ClosedWindow window,
            Frame.Builder frame) {
        Event.Builder event =
                Event.newBuilder().setStream(stream).setFrame(frame.setAcceptedEpochMillis(System.currentTimeMillis()));
        try {

            Readings rows = rows(sensors, window);
            preparer.prepare(new Inputs.Rows(rows, window.start()), event);
            event.getFrameBuilder().addAllPreviews(Previews.of(sensors, rows, Stamp.instant(window.start())));
        } catch (InvalidInputException e) {
            event.getFailureBuilder().setService(Steps.SERVICE).setCause(String.valueOf(e.getMessage()));
        }
        return event.build();
    }

    private static Readings rows(List<String> sensors, ClosedWindow window) {
        double[] times = window.readings().stream()
                .mapToDouble(reading -> seconds(reading, window))
                .distinct()
                .toArray();
        double[][] values = new double[sensors.size()][times.length];
        for (double[] column : values) {
            Arrays.fill(column, Double.NaN);
        }
        for (Reading reading : window.readings()) {
            values[sensors.indexOf(reading.getSensor())][Arrays.binarySearch(times, seconds(reading, window))] =
                    reading.getValue();
        }
        return new Readings(times, List.of(values), 1);
    }

    private static double seconds(Reading reading, ClosedWindow window) {
        return (reading.getTime() - window.start()) / 1e9;
    }
}
