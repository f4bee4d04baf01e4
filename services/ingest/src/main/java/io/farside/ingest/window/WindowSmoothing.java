package io.farside.ingest.window;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.ByteString;
import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.Arrival;
import io.farside.events.v1.Event;
import io.farside.events.v1.Failure;
import io.farside.events.v1.StreamDefinition;
import io.farside.events.v1.WindowMeans;
import io.farside.ingest.SensorFlow;
import io.farside.ingest.frame.Previews;
import io.farside.ingest.sensor.SensorLayout;
import io.farside.ingest.sensor.SensorStream;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.stage.Flow;
import io.farside.runtime.stage.SlowStreamScheduler;
import io.farside.runtime.state.StageState;
import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Smooths the frames that were assembled from readings, and lets other events pass. */
public final class WindowSmoothing implements SlowStreamScheduler.Work {
    /** The solver's first stage, which gives the event its body. */
    public interface Smoother {
        void smooth(Event.Builder event, Map<String, Field> inputs);
    }

    private final Function<StreamDefinition, Settings> settingsOf;
    private final Smoother smoother;
    private final Timer duration;
    private final Cache<String, SensorLayout> layoutsByRevision =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofMinutes(10)).build();

    public WindowSmoothing(Function<StreamDefinition, Settings> settingsOf, Smoother smoother, MeterRegistry meters) {
        this.settingsOf = settingsOf;
        this.smoother = smoother;
        this.duration = Flow.timer(SensorFlow.SERVICE, meters);
    }

    @Override
    public List<Outgoing> on(Arrival arrival, StageState state) {
        Event event = arrival.getEvent();
        return Outgoing.each(
                Topic.FRAMES, event.getStream().getName(), Chunks.values(event.hasAssembled() ? smooth(event) : event));
    }

    private Event smooth(Event assembled) {
        Timer.Sample started = Timer.start();
        StreamDefinition stream = assembled.getStream();
        List<WindowMeans> windows = assembled.getAssembled().getWindowsList();
        Event.Builder event = assembled.toBuilder();
        try {
            SensorLayout layout =
                    layoutsByRevision.get(stream.getRevision(), revision -> new SensorStream(stream).layout());
            Settings settings = settingsOf.apply(stream);
            Map<String, Field> inputs = new LinkedHashMap<>();
            for (String input : settings.requiredInputs()) {
                inputs.put(
                        input,
                        layout.field(
                                input,
                                windows.get(inputs.size() % windows.size()).getValuesMap()));
            }
            event.getFrameBuilder()
                    .setArrangement(ByteString.copyFrom(
                            layout.arrangement().forResult(settings).toBytes()));
            smoother.smooth(event, inputs);
            event.getFrameBuilder().addAllPreviews(Previews.of(settings, inputs));
        } catch (UnavailableException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
            // Throwing would bring the same window back for ever.
            event.setFailure(Failure.newBuilder().setService(SensorFlow.SERVICE).setCause(DeadLetters.describe(e)));
        }
        started.stop(duration);
        return event.build();
    }
}
