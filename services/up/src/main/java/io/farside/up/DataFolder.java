package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.solver.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The folder that holds everything {@code farside up} keeps, locked against a second process. */
record DataFolder(Path root, FileChannel marker) implements AutoCloseable {
    private static final String MARKER = "farside-data-version";
    private static final String VERSION = "1";

    /** Opens the folder, or creates it. One that holds other files is refused, because scratch files get deleted. */
    static DataFolder claim(Path path) {
        Path root = path.toAbsolutePath().normalize();
        try {
            requireOursOrEmpty(root);
            FileChannel marker = FileChannel.open(
                    root.resolve(MARKER), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            DataFolder folder = new DataFolder(root, marker);
            try {
                folder.lockAndCheckVersion();
                folder.emptyScratch();
                return folder;
            } catch (IOException | RuntimeException e) {
                folder.close();
                throw e;
            }
        } catch (IOException e) {
            throw new InvalidInputException("Cannot use the data folder " + root + ": " + e, e);
        }
    }

    Path kafka() {
        return root.resolve("kafka");
    }

    Path database() {
        return root.resolve("results.db");
    }

    /** For files that a killed process would otherwise leave in the system's temporary folder. */
    Path scratch() {
        return root.resolve("scratch");
    }

    @Override
    public void close() throws IOException {
        marker.close();
    }

    private static void requireOursOrEmpty(Path root) throws IOException {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new InvalidInputException(root + " is a file, and --data needs a folder.");
        }
        if (root.toString().contains(",")) {
            throw new InvalidInputException("Kafka cannot keep its data under a path with a comma: " + root + ".");
        }
        Files.createDirectories(root);
        try (Stream<Path> entries = Files.list(root)) {
            // A fresh volume comes with lost+found.
            if (!Files.exists(root.resolve(MARKER)) && entries.anyMatch(entry -> !entry.endsWith("lost+found"))) {
                throw new InvalidInputException(
                        root + " holds files that are not Farside's. Give --data a new or empty folder.");
            }
        }
    }

    /** All through the one channel: closing any other handle on the file would drop the lock. */
    private void lockAndCheckVersion() throws IOException {
        if (marker.tryLock() == null) {
            throw new InvalidInputException(
                    "Another 'farside up' is using " + root + ". Stop it, or choose another folder with --data.");
        }
        if (marker.size() == 0) {
            marker.write(UTF_8.encode(VERSION + "\n"), 0);
            marker.force(true);
        }
        ByteBuffer content = ByteBuffer.allocate(16);
        marker.read(content, 0);
        String version = UTF_8.decode(content.flip()).toString().strip();
        if (!version.equals(VERSION)) {
            throw new InvalidInputException(
                    root + " has data of version " + version + ", and this release reads version " + VERSION + ".");
        }
    }

    private void emptyScratch() throws IOException {
        Utils.delete(scratch().toFile());
        Files.createDirectory(scratch());
    }
}
