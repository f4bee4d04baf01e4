package io.farside.load.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.load.Api;
import io.farside.load.Node;
import java.util.List;

/** A process's Prometheus metrics at one moment. */
record Metrics(List<String> lines) {
    static Metrics of(Node node) {
        return new Metrics(new String(
                        Api.insist(() -> new Api(node.port()).get("/q/metrics")).body(), UTF_8)
                .lines()
                .toList());
    }

    /** Over the series of a metric that have this text among their labels. */
    double sum(String name, String label) {
        return lines.stream()
                .filter(line -> (line.startsWith(name + "{") || line.startsWith(name + " ")) && line.contains(label))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
