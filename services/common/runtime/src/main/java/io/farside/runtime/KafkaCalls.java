package io.farside.runtime;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for Kafka's answer to a call, for a bounded time. */
public final class KafkaCalls {
    private KafkaCalls() {}

    /** The call's value. Any failure becomes an {@link UnavailableException} caused by Kafka's own error. */
    public static <T> T answer(Future<T> call, Duration patience) {
        try {
            return call.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new UnavailableException("Kafka did not complete the request: " + cause.getMessage(), cause);
        } catch (TimeoutException e) {
            throw new UnavailableException("Kafka did not answer within " + patience.toSeconds() + " s.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The service is stopping.", e);
        }
    }
}
