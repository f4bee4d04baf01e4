package io.farside.runtime.service;

import io.quarkus.runtime.PreventFurtherStepsException;

/** Stops a service's start-up with one line and the exit status of bad input. */
public final class BadSetting {
    public static final int EXIT_STATUS = 2;

    private BadSetting() {}

    /** It takes no cause, since Quarkus would print that instead, and a library's message may quote a secret. */
    public static RuntimeException refusal(String message) {
        // Quarkus looks for it as the root cause. Thrown bare, it is swallowed, and the process idles.
        return new IllegalStateException(message, new PreventFurtherStepsException("farside: " + message, EXIT_STATUS));
    }
}
