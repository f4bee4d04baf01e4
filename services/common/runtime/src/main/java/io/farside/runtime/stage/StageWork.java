package io.farside.runtime.stage;

import io.farside.events.v1.Arrival;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.DeadLetterOrBuilder;
import io.farside.events.v1.Event;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.state.StageState;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Runs a stage on whole events, and sets aside those that it cannot process. */
final class StageWork implements SlowStreamScheduler.Work {
    private static final Logger LOG = Logger.getLogger(StageWork.class);

    private final Stage stage;
    private final Timer duration;
    private final Counter deadLetters;

    StageWork(Stage stage, MeterRegistry meters) {
        this.stage = stage;
        this.duration = Flow.timer(stage.service(), meters);
        this.deadLetters = DeadLetters.counter(stage.service(), meters);
    }

    @Override
    public List<Outgoing> on(Arrival arrival, StageState state) {
        Event event = arrival.getEvent();
        Timer.Sample started = Timer.start();
        try {
            List<Outgoing> records = stage.process(event, state);
            started.stop(duration);
            return records;
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            DeadLetter.Builder letter = DeadLetters.at(arrival.getTopic(), arrival.getPartition(), arrival.getOffset())
                    .setKey(event.getStream().getName())
                    .setEvent(event.toByteString());
            List<Outgoing> records = new ArrayList<>(setAside(letter, e));
            try {
                records.addAll(stage.process(failure(event.toBuilder(), letter), state));
            } catch (UnavailableException | KafkaException outage) {
                throw outage;
            } catch (RuntimeException again) {
                // The dead letter stands. Throwing would bring the same record back for ever.
                LOG.errorf(again, "%s could not report the failure at offset %d", stage.service(), arrival.getOffset());
            }
            return records;
        }
    }

    List<Outgoing> setAside(DeadLetter.Builder letter, Throwable problem) {
        deadLetters.increment();
        return DeadLetters.seal(letter, stage.service(), DeadLetters.describe(problem));
    }

    /** What takes the place of an event that has been set aside. */
    Event failure(Event.Builder subject, DeadLetterOrBuilder letter) {
        if (subject.getFrame().getId().isEmpty()) {
            subject.getFrameBuilder()
                    .setId("unreadable-" + stage.service() + "-" + letter.getPartition() + "-" + letter.getOffset());
        }
        return subject.setFailure(letter.getFailure()).build();
    }
}
