package io.farside.solver;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps the modes of masked shapes, which take long to compute, beyond one process. An id names one shape's modes for
 * good, and is 64 hexadecimal digits. Implementations must be thread-safe.
 */
public interface ShapeStore {
    /** Keeps nothing. The solver still holds recent shapes in memory. */
    ShapeStore NONE = new ShapeStore() {
        @Override
        public Optional<byte[]> find(String id) {
            return Optional.empty();
        }

        @Override
        public void keep(String id, Supplier<byte[]> modes) {}
    };

    Optional<byte[]> find(String id);

    /** Called for every frame on a shape, so ask for the bytes only if they are not kept yet. */
    void keep(String id, Supplier<byte[]> modes);

    /** Tells how far a computation of modes has come, from 0 to 1. */
    default void progress(double share) {}

    /** The same for other long work, which it names in a word. */
    default void progress(String work, double share) {}
}
