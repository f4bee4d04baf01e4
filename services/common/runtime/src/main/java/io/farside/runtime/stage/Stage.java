package io.farside.runtime.stage;

import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.Event;
import io.farside.runtime.state.StageState;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.Topology;

/**
 * One service's work on the events of its input topic. A bean of this type is run by Kafka Streams, which commits
 * what it returns, its state and its place in the input as one transaction.
 */
public interface Stage extends Flow {
    Topic input();

    /** Empty if it sends nothing on. */
    Optional<Topic> output();

    /**
     * Handles one event, and returns the event to send on, if any. An {@link UnavailableException} has the event
     * tried again later; any other failure sets it aside and brings a {@code Failure} event here in its place.
     */
    Optional<Event> process(Event event, StageState state);

    /**
     * Makes lasting what the stage has held back outside Kafka. Called before each commit, which fails if this throws,
     * and before work on a partition starts.
     */
    default void flush() {}

    /** The values of the records that carry an event to the output topic. */
    default List<byte[]> records(Event event) {
        return Chunks.values(event);
    }

    /** Whether an event can take long. Then {@link #process} must be fit for a {@link Sidetrack.Work}. */
    default boolean mayBeCostly() {
        return false;
    }

    @Override
    default Topology topology(MeterRegistry meters) {
        return StageProcessor.topology(this, meters);
    }

    /** The error for an event whose body this stage has no use for. */
    default UnreadableRecordException unexpected(Event event) {
        return new UnreadableRecordException(
                "An event with body " + event.getBodyCase() + " does not belong on " + input().kafkaName() + ".");
    }
}
