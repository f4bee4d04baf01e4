package io.farside.runtime.http;

import io.farside.solver.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** How many items a list gives, unless its query's {@code limit} says otherwise, and at most. */
public record PageSize(int usual, int most) {
    public int parse(@Nullable String limit) {
        if (limit == null) {
            return usual;
        }
        int size = limit.matches("[0-9]{1,9}") ? Integer.parseInt(limit) : 0;
        if (size < 1 || size > most) {
            throw new InvalidInputException(
                    "'limit' must be a whole number from 1 to " + most + ", not '" + limit + "'.");
        }
        return size;
    }
}
