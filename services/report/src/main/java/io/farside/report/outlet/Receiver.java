package io.farside.report.outlet;

import java.util.Optional;

/** A connection to another system. A call throws {@code UnavailableException} if it should be made again later. */
interface Receiver extends AutoCloseable {
    /** Makes a new connection. */
    interface Source {
        Receiver open() throws InterruptedException;
    }

    /** Empty once it has the message, or else why it will never take this one. */
    Optional<String> take(String stream, byte[] message) throws InterruptedException;

    default void requireOpen() throws InterruptedException {}

    @Override
    default void close() {}
}
