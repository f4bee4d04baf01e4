package io.farside.ingest.window;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.ByteString;
import io.farside.events.Topic;
import io.farside.events.v1.Arrival;
import io.farside.events.v1.Event;
import io.farside.events.v1.Failure;
import io.farside.events.v1.StreamDefinition;
import io.farside.events.v1.WindowMeans;
import io.farside.ingest.frame.Previews;
import io.farside.ingest.publish.Steps;
import io.farside.ingest.sensor.SensorLayout;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.stage.Flow;
import io.farside.runtime.stage.SlowStreamScheduler;
import io.farside.runtime.state.StageState;
import io.farside.solver.Field;
import io.farside.solver.internal.engine.Inputs;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Smooths the frames that were assembled from readings, and lets other events pass. */
public final class WindowSmoothing implements SlowStreamScheduler.Work {

    private final Preparer preparer;
    private final Timer duration;
    private final Cache<String, SensorStream> byRevision =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(10)).build();

    public WindowSmoothing(Preparer preparer, MeterRegistry meters) {

        this.preparer = preparer;
        this.duration = Flow.timer(Steps.SERVICE, meters);
    }

    @Override
    public List<Outgoing> on(Arrival arrival, StageState state) {
        Event event = arrival.getEvent();
        return Outgoing.of(Topic.FRAMES, event.hasAssembled() ? smooth(event) : event);
    }

    private Event smooth(Event assembled) {
        Timer.Sample started = Timer.start();
        StreamDefinition stream = assembled.getStream();
        List<WindowMeans> windows = assembled.getAssembled().getWindowsList();
        Event.Builder event = assembled.toBuilder();
        try {
            SensorStream sensors = byRevision.get(stream.getRevision(), revision -> new SensorStream(stream));
            SensorLayout layout = sensors.layout();
            Map<String, Field> inputs = new LinkedHashMap<>();
            for (String input : sensors.needs().required()) {
                inputs.put(
                        input,
                        layout.field(
                                input,
                                windows.get(inputs.size() % windows.size()).getValuesMap()));
            }
            event.getFrameBuilder()
                    .setArrangement(ByteString.copyFrom(layout.arrangement()
                            .forResult(stream.getProblem(), stream.getOptionsMap())
                            .toBytes()));
            preparer.prepare(new Inputs.Fields(inputs), event);
            event.getFrameBuilder().addAllPreviews(Previews.of(sensors.needs(), inputs));
        } catch (UnavailableException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
            // Throwing would bring the same window back for ever.
            event.setFailure(Failure.newBuilder().setService(Steps.SERVICE).setCause(DeadLetters.describe(e)));
        }
        started.stop(duration);
        return event.build();
    }
}
