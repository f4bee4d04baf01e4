package io.farside.ingest.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.runtime.http.HttpProblem;
import io.farside.runtime.service.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class IntakeQueueTest {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final IntakeQueue queue = new IntakeQueue(2);
    private final CompletableFuture<String> gate = new CompletableFuture<>();

    @AfterEach
    void stop() {
        gate.complete("done");
        queue.stop(new ShutdownEvent());
    }

    @Test
    void aStreamThatFillsItsQueueIsRefusedWhileOthersGetThrough() {
        List<CompletionStage<String>> taken = IntStream.range(0, CORES + 2)
                .mapToObj(index -> queue.submit("costly", 1, gate::join))
                .toList();

        assertThatThrownBy(() -> queue.submit("costly", 1, () -> "late")).isInstanceOf(HttpProblem.class);
        assertThat(answer(queue.submit("other", 1, () -> "quick"))).isEqualTo("quick");

        gate.complete("done");
        assertThat(taken).extracting(IntakeQueueTest::answer).containsOnly("done");
        assertThat(answer(queue.submit("costly", 1, () -> "again"))).isEqualTo("again");
    }

    @Test
    void allStreamsTogetherHaveALimit() {
        assertThatThrownBy(() ->
                        IntStream.range(0, CORES + 100).forEach(index -> queue.submit("s" + index, 1, gate::join)))
                .isInstanceOf(UnavailableException.class);
    }

    @Test
    void framesTooLargeToShareTheHeapTakeTurns() {
        long large = Runtime.getRuntime().maxMemory();
        queue.submit("first", 2 << 20, gate::join);
        CompletionStage<Boolean> second = queue.submit("second", large, gate::isDone);

        CompletionStage<Boolean> third = queue.submit(
                "third", 2 << 20, () -> second.toCompletableFuture().isDone());

        assertThat(answer(queue.submit("small", 1, () -> "passed"))).isEqualTo("passed");
        gate.complete("done");

        assertThat(answer(second)).isTrue();
        assertThat(answer(third)).isTrue();
    }

    private static <T> T answer(CompletionStage<T> work) {
        return work.toCompletableFuture().join();
    }
}
