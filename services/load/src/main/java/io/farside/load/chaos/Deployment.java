package io.farside.load.chaos;

import static java.util.Objects.requireNonNull;

import io.farside.load.Api;
import io.farside.load.Brokers;
import io.farside.load.Node;
import io.farside.load.Product;
import io.farside.testing.Postgres;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;

/** Three brokers, PostgreSQL, and two of each service. */
final class Deployment {
    static final List<String> SERVICES = List.of("ingest", "iterate", "optimize", "report");

    final Product product;
    final Brokers brokers;
    final Postgres database = Postgres.start();
    private final Map<String, List<Node>> services = new HashMap<>();
    private int launched;

    Deployment(Product product) throws IOException {
        this.product = product;
        brokers = Brokers.start(product.folder(), 3, product.javaOptions());
        for (String service : SERVICES) {
            services.put(service, new CopyOnWriteArrayList<>());
            add(service);
            add(service);
        }
        awaitReady();
    }

    /** The list itself, so that an instance can be taken out. */
    List<Node> instances(String service) {
        return requireNonNull(services.get(service));
    }

    /** Any one, as a load balancer that knows nothing of their health would choose. */
    Api any(String service) {
        List<Node> nodes = List.copyOf(instances(service));
        return nodes.get(ThreadLocalRandom.current().nextInt(nodes.size())).api();
    }

    Node add(String service) {
        Map<String, String> settings = new HashMap<>(database.environment(Postgres.DATABASE));
        settings.put("FARSIDE_KAFKA_BOOTSTRAP_SERVERS", brokers.servers());
        Node node = product.service(service, ++launched, settings);
        node.start();
        instances(service).add(node);
        return node;
    }

    void awaitReady() {
        brokers.nodes().forEach(Node::requireAlive);
        services.values().forEach(nodes -> nodes.forEach(Node::awaitReady));
    }

    void kill() {
        services.values().forEach(nodes -> nodes.forEach(Node::kill));
        brokers.nodes().forEach(Node::kill);
    }

    long storedResults() {
        return Long.parseLong(database.query(Postgres.DATABASE, "SELECT count(*) FROM results")
                .get(0));
    }
}
