package io.farside.solver;

/** Input that cannot be solved. The message names the cause and the place, and is fit to show to a user as it is. */
public final class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InvalidInputException(String message) {
        super(message);
    }

    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
