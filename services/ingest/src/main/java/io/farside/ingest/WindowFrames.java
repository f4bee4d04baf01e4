package io.farside.ingest;

import com.google.protobuf.ByteString;
import io.farside.events.SolverMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.Frame;
import io.farside.events.v1.Reading;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.StreamDefinition;
import io.farside.events.v1.WindowMeans;
import io.farside.runtime.Sideways;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Settings;
import io.farside.solver.SmoothedFrame;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;

/** Makes a smoothed frame of each closed window, from the mean of each sensor's readings in it. */
final class WindowFrames implements WindowHandler {
    private static final Logger LOG = Logger.getLogger(WindowFrames.class);

    /** The solver's first stage. */
    interface Smoother {
        SmoothedFrame smooth(StreamDefinition stream, Map<String, Field> inputs);
    }

    private final Smoother smoother;
    private final Timer duration;

    WindowFrames(Smoother smoother, MeterRegistry meters) {
        this.smoother = smoother;
        this.duration = FrameIntake.stageTimer(meters);
    }

    @Override
    public Optional<Event> handle(SensorStream stream, ClosedWindow window, Shelf memory) {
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

    /** {@code windows} has one for all inputs, or one for each. */
    private Event frame(SensorStream stream, long start, List<WindowMeans> windows) {
        Timer.Sample started = Timer.start();
        StreamDefinition definition = stream.definition();
        Frame.Builder frame = describe(stream, start, windows);
        Event.Builder event = Event.newBuilder().setStream(definition);
        try {
            Settings settings = Settings.parse(definition.getProblem(), definition.getOptionsMap());
            Map<String, Field> inputs = new LinkedHashMap<>();
            for (String input : settings.requiredInputs()) {
                WindowMeans means = windows.get(inputs.size() % windows.size());
                inputs.put(input, stream.layout().field(input, means.getValuesMap()));
            }
            frame.setArrangement(ByteString.copyFrom(
                    stream.layout().arrangement().forResult(settings).toBytes()));
            event.setSmoothed(SolverMessages.encode(smoother.smooth(definition, inputs)));
            frame.addAllPreviews(Previews.of(settings, inputs));
        } catch (InvalidInputException e) {
            event.getFailureBuilder().setService(SensorFlow.SERVICE).setCause(String.valueOf(e.getMessage()));
        } catch (RuntimeException | OutOfMemoryError e) {
            // Throwing would bring the same window back for ever.
            LOG.errorf(e, "Could not smooth frame %s of %s", frame.getId(), stream.name());
            event.getFailureBuilder().setService(SensorFlow.SERVICE).setCause("Unexpected error: " + e);
        }
        started.stop(duration);
        return event.setFrame(frame.setAcceptedEpochMillis(System.currentTimeMillis()))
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
                            + stream.setup().getSensorsCount() + " sensors: " + Quoted.some(stale) + ".");
        }
        return frame;
    }
}
