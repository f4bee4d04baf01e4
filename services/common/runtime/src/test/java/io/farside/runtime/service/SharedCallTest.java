package io.farside.runtime.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SharedCallTest {
    private final List<CompletableFuture<String>> calls = new ArrayList<>();
    private final SharedCall<String> shared = new SharedCall<>(() -> {
        calls.add(new CompletableFuture<>());
        return calls.get(calls.size() - 1);
    });

    @Test
    void thoseWhoAskDuringACallShareTheNextOne() {
        CompletableFuture<String> first = shared.ask();
        List<CompletableFuture<String>> later = List.of(shared.ask(), shared.ask());

        calls.get(0).complete("old");
        calls.get(1).complete("new");

        assertThat(first).isCompletedWithValue("old");
        assertThat(later).extracting(CompletableFuture::join).containsExactly("new", "new");
        assertThat(calls).hasSize(2);
    }

    @Test
    void aFailureReachesAllWhoWaitAndIsThenForgotten() {
        List<CompletableFuture<String>> asked = List.of(shared.ask(), shared.ask());

        calls.get(0).completeExceptionally(new UnavailableException("Away."));
        CompletableFuture<String> again = shared.ask();
        calls.get(1).complete("back");

        assertThat(asked).allMatch(CompletableFuture::isCompletedExceptionally);
        assertThat(again).isCompletedWithValue("back");
    }
}
