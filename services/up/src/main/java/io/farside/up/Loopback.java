package io.farside.up;

import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on the loopback address, which is the only one that the embedded broker listens on. */
final class Loopback {
    static final String ADDRESS = "127.0.0.1";

    private Loopback() {}

    /** A port that is chosen but not yet bound still counts as free. */
    static int freePortBesides(int chosen) {
        try {
            int port = probe(0);
            return port == chosen ? freePortBesides(chosen) : port;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static int requireFree(int port, String flag) {
        if (port < 1 || port > 65_535) {
            throw new InvalidInputException(flag + " must be from 1 to 65535, not " + port + ".");
        }
        try {
            return probe(port);
        } catch (IOException e) {
            throw new InvalidInputException(
                    "Cannot listen on port " + port + " (" + e.getMessage() + "). Choose another with " + flag + ".",
                    e);
        }
    }

    private static int probe(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(ADDRESS)[0])) {
            return socket.getLocalPort();
        }
    }
}
