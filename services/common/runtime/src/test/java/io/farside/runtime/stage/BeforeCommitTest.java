package io.farside.runtime.stage;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.runtime.service.UnavailableException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Processor;
import org.junit.jupiter.api.Test;

/** The hook rests on an internal interface, so this is what would notice a Kafka release that stops calling it. */
class BeforeCommitTest {
    @Test
    void anActionThatFailsKeepsTheRecordFromBeingCommitted() {
        AtomicBoolean heldBack = new AtomicBoolean();
        Topology topology = new Topology()
                .addSource("input", new StringDeserializer(), new StringDeserializer(), "events")
                .addProcessor(
                        "holder", () -> (Processor<String, String, Void, Void>) record -> heldBack.set(true), "input")
                .addStateStore(
                        BeforeCommit.run(() -> {
                            if (heldBack.getAndSet(false)) {
                                throw new UnavailableException("The database is away.");
                            }
                        }),
                        "holder");

        try (TopologyTestDriver driver = new TopologyTestDriver(topology)) {
            var input = driver.createInputTopic("events", new StringSerializer(), new StringSerializer());
            assertThatThrownBy(() -> input.pipeInput("stream", "event"))
                    .hasRootCauseInstanceOf(UnavailableException.class)
                    .hasStackTraceContaining("prepareCommit");
        }
    }
}
