package io.farside.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.runtime.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntakeQueueTest {
    @Test
    void refusesWorkWhenFullAndTakesItAgainAfterwards() {
        IntakeQueue queue = new IntakeQueue(2);
        CompletableFuture<String> gate = new CompletableFuture<>();
        try {
            List<CompletionStage<String>> taken = IntStream.range(
                            0, Runtime.getRuntime().availableProcessors() + 2)
                    .mapToObj(index -> queue.submit(gate::join))
                    .toList();

            assertThatThrownBy(() -> queue.submit(() -> "late")).isInstanceOf(UnavailableException.class);

            gate.complete("done");
            assertThat(taken)
                    .extracting(work -> work.toCompletableFuture().join())
                    .containsOnly("done");
            assertThat(queue.submit(() -> "again").toCompletableFuture().join()).isEqualTo("again");
        } finally {
            gate.complete("done");
            queue.stop(new ShutdownEvent());
        }
    }
}
