package io.farside.runtime;

import io.farside.events.Topic;
import io.farside.events.UnreadableRecordException;
import io.farside.events.v1.Event;
import java.util.Optional;

/**
 * One service's work on the events of its input topic. A bean of this type is run by Kafka Streams, which commits
 * what it returns, its state and its place in the input as one transaction.
 */
public interface Stage {
    String service();

    Topic input();

    /** Empty for the last stage. */
    Optional<Topic> output();

    /**
     * Handles one event, and returns the event to send on, if any. An {@link UnavailableException} has the event
     * tried again later; any other failure sets it aside and brings a {@code Failure} event here in its place.
     */
    Optional<Event> process(Event event, StageState state);

    default String consumerGroup() {
        return "farside-" + service();
    }

    /** The error for an event whose body this stage has no use for. */
    default UnreadableRecordException unexpected(Event event) {
        return new UnreadableRecordException(
                "An event with body " + event.getBodyCase() + " does not belong on " + input().kafkaName() + ".");
    }
}
