package io.farside.up;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** One release's stored data. The README beside the sets says what their files hold. */
record Fixture(Path folder) {
    static final Path SETS = Path.of("src", "test", "fixtures").toAbsolutePath();

    record Topic(boolean compacted, List<TopicRecords.Entry> records) {}

    /** By stream: what the databases held, and what there was when the waiting records had been processed too.
     * {@code alerts} are the rod's changes of state that the SQLite file held, or null in a set from before there were any.
     */
    record Answers(Map<String, List<Answer>> stored, Map<String, List<Answer>> finished, JsonNode alerts) {}

    static List<Fixture> all() throws IOException {
        try (Stream<Path> sets = Files.list(SETS)) {
            return sets.filter(Files::isDirectory).sorted().map(Fixture::new).toList();
        }
    }

    Path sqlite() {
        return folder.resolve("results.db");
    }

    Path postgresDump() {
        return folder.resolve("results.pgdump");
    }

    Path dataVersion() {
        return folder.resolve("farside-data-version");
    }

    Map<String, Topic> topics() throws IOException {
        return read("topics", new TypeReference<>() {});
    }

    Answers answers() throws IOException {
        return read("answers", new TypeReference<>() {});
    }

    /** Creates and fills those of the topics that are named. */
    void load(TopicRecords kafka, Iterable<String> names) throws IOException {
        Map<String, Topic> topics = topics();
        for (String name : names) {
            kafka.create(name, topics.get(name).compacted());
            kafka.write(name, topics.get(name).records());
        }
    }

    void save(Map<String, Topic> topics, Answers answers) throws IOException {
        write("topics", topics);
        write("answers", answers);
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }

    private <T> T read(String name, TypeReference<T> type) throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve(name + ".json.gz")))) {
            return Client.JSON.readValue(in, type);
        }
    }

    private void write(String name, Object content) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name + ".json.gz")))) {
            Client.JSON.writeValue(out, content);
        }
    }
}
