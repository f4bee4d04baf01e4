package io.farside.ingest.window;

import io.farside.events.v1.AssembledWindows;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.Reading;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.WindowMeans;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.options.Excerpt;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Makes a frame of each closed window, from the mean of each sensor's readings in it. */
public record WindowFrames(Preparer preparer) implements WindowHandler {
    @Override
    public Optional<Event> handle(SensorStream stream, ClosedWindow window, PrefixedStore memory) {
        WindowMeans means = WindowMeans.newBuilder()
                .putAllValues(window.readings().stream()
                        .collect(Collectors.groupingBy(
                                Reading::getSensor, Collectors.averagingDouble(Reading::getValue))))
                .setReadings(window.readings().size())
                .build();
        if (stream.needs() instanceof Needs.Log log) {
            return Optional.of(WindowRows.event(
                    preparer,
                    stream.definition(),
                    log.sensors(),
                    window,
                    describe(stream, window.start(), List.of(means))));
        }
        if (stream.lag().isEmpty()) {
            return Optional.of(frame(stream, window.start(), List.of(means)));
        }
        long lag = stream.lag().get();
        long start = window.start() - lag;
        Optional<WindowMeans> first = memory.get(Long.toString(start), WindowMeans.parser());
        memory.keys().stream().filter(key -> Long.parseLong(key) <= start).forEach(memory::delete);
        memory.put(Long.toString(window.start()), means);
        // The velocity that is found is that of the earlier window, so the frame takes its time.
        return first.map(earlier -> frame(stream, start, List.of(earlier, means)));
    }

    private static Event frame(SensorStream stream, long start, List<WindowMeans> windows) {
        return Event.newBuilder()
                .setStream(stream.definition())
                .setFrame(describe(stream, start, windows).setAcceptedEpochMillis(System.currentTimeMillis()))
                .setAssembled(AssembledWindows.newBuilder().addAllWindows(windows))
                .build();
    }

    private static Frame.Builder describe(SensorStream stream, long start, List<WindowMeans> windows) {
        String time = Stamp.instant(start).toString();
        List<String> stale = stream.setup().getSensorsList().stream()
                .map(Sensor::getId)
                .filter(id -> !windows.stream().allMatch(means -> means.containsValues(id)))
                .toList();
        Frame.Builder frame = Frame.newBuilder()
                .setId(time)
                .setTime(time)
                .setReadings(windows.stream().mapToInt(WindowMeans::getReadings).sum())
                .addAllStaleSensors(stale);
        if (!stale.isEmpty()) {
            frame.addNotesBuilder()
                    .setCode("stale-sensors")
                    .setMessage("This frame has no reading from " + stale.size() + " of "
                            + stream.setup().getSensorsCount() + " sensors: " + Excerpt.settings(stale) + ".");
        }
        return frame;
    }
}
