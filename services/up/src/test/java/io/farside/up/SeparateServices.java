package io.farside.up;

import static java.util.Objects.requireNonNull;

import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The four services as four processes, on a broker in this one. */
final class SeparateServices implements AutoCloseable {
    static final List<String> NAMES = List.of("ingest", "iterate", "optimize", "report");

    private final int kafkaPort = Ports.free();
    private final Path folder;
    private final Map<String, String> environment;
    private final Map<String, Client> clients = new HashMap<>();
    private final Map<String, Launched> processes = new HashMap<>();
    private Optional<EmbeddedBroker> broker = Optional.empty();

    SeparateServices(Path folder, Map<String, String> environment) {
        this.folder = folder;
        this.environment = environment;
    }

    void start() throws IOException {
        startKafka();
        for (String name : NAMES) {
            launch(name);
        }
        processes.forEach((name, process) -> process.awaitReady(client(name)));
    }

    String kafka() {
        return Loopback.ADDRESS + ":" + kafkaPort;
    }

    Client client(String name) {
        return requireNonNull(clients.get(name));
    }

    Launched process(String name) {
        return requireNonNull(processes.get(name));
    }

    void launch(String name) throws IOException {
        Client client = new Client(Ports.free());
        Map<String, String> variables = new HashMap<>(environment);
        variables.put("FARSIDE_KAFKA_BOOTSTRAP_SERVERS", kafka());
        variables.put("FARSIDE_INSTANCE", "test");
        variables.put("QUARKUS_HTTP_PORT", Integer.toString(client.port()));
        clients.put(name, client);
        processes.put(name, Launched.service(name, folder, variables));
    }

    void startKafka() {
        broker = Optional.of(EmbeddedBroker.start(folder.resolve("kafka"), kafkaPort));
    }

    void stopKafka() {
        broker.ifPresent(EmbeddedBroker::close);
        broker = Optional.empty();
    }

    @Override
    public void close() {
        processes.values().forEach(Launched::close);
        stopKafka();
    }
}
