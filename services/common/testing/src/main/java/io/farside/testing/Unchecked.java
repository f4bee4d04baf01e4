package io.farside.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;

/** For tests and drivers, which can do nothing about a failure but end with it. */
public final class Unchecked {
    private Unchecked() {}

    public static <T> T call(Callable<T> task) {
        try {
            return task.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted.", e);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
