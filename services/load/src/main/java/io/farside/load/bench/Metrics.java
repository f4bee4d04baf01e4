package io.farside.load.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.load.Api;
import java.util.List;

/** A process's Prometheus metrics at one moment. */
record Metrics(List<String> lines) {
    static Metrics of(Api process) {
        byte[] text = Api.insist(() -> process.get("/q/metrics")).body();
        return new Metrics(new String(text, UTF_8).lines().toList());
    }

    /** Over the series of a metric that have this text among their labels. */
    double sum(String name, String label) {
        return lines.stream()
                .filter(line -> (line.startsWith(name + "{") || line.startsWith(name + " ")) && line.contains(label))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
