package io.farside.runtime.service;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent callers share one round trip. Each gets the answer of a call that began after it asked, or the failure
 * of one that ended after it asked.
 */
public final class SharedCall<T> {
    private final Supplier<CompletableFuture<T>> call;
    private boolean underWay;
    private @Nullable CompletableFuture<T> next;

    public SharedCall(Supplier<CompletableFuture<T>> call) {
        this.call = call;
    }

    public CompletableFuture<T> ask() {
        synchronized (this) {
            if (underWay) {
                next = next == null ? new CompletableFuture<>() : next;
                return next;
            }
            underWay = true;
        }
        CompletableFuture<T> answer = new CompletableFuture<>();
        begin(answer);
        return answer;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the answer.
    private void begin(CompletableFuture<T> answer) {
        CompletableFuture.completedFuture(call).thenCompose(Supplier::get).whenComplete((value, failure) -> {
            CompletableFuture<T> following;
            synchronized (this) {
                following = next;
                next = null;
                underWay = following != null && failure == null;
            }
            if (failure == null) {
                if (following != null) {
                    begin(following);
                }
                answer.complete(value);
            } else {
                answer.completeExceptionally(failure);
                if (following != null) {
                    following.completeExceptionally(failure);
                }
            }
        });
    }
}
