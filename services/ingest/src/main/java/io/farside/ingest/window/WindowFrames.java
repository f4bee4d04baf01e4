package io.farside.ingest.window;

import io.farside.events.v1.AssembledWindows;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.Reading;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.WindowMeans;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.runtime.engine.Sideways;
import io.farside.solver.internal.options.Excerpt;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Makes a frame of each closed window, from the mean of each sensor's readings in it. */
public final class WindowFrames implements WindowHandler {
    @Override
    public Optional<Event> handle(SensorStream stream, ClosedWindow window, PrefixedStore memory) {
        WindowMeans means = WindowMeans.newBuilder()
                .putAllValues(window.readings().stream()
                        .collect(Collectors.groupingBy(
                                Reading::getSensor, Collectors.averagingDouble(Reading::getValue))))
                .setReadings(window.readings().size())
                .build();
        if (Sideways.appliesTo(stream.definition().getProblem())) {
            return Optional.of(
                    WindowRows.event(stream.definition(), window, describe(stream, window.start(), List.of(means))));
        }
        if (!WavePairs.appliesTo(stream.definition().getProblem())) {
            return Optional.of(frame(stream, window.start(), List.of(means)));
        }
        long lag = WavePairs.lag(stream.definition());
        // The velocity that is found is that of the earlier window, so the frame takes its time.
        return WavePairs.exchange(window.start(), means, lag, memory)
                .map(earlier -> frame(stream, window.start() - lag, List.of(earlier, means)));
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
