package io.farside.ingest.publish;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A producer that is replaced once a broker has refused its login. One that is refused while it asks for its id never asks
 * again, and all that it is given then expires, even after the user has been set up.
 */
final class RenewedProducer {
    private final Map<String, Object> config;
    private Connected current;

    private record Connected(Producer<String, byte[]> producer, Metric refusals) {}

    RenewedProducer(Map<String, Object> config) {
        this.config = config;
        current = connect(config);
    }

    synchronized Producer<String, byte[]> get() {
        if (current.refusals().metricValue() instanceof Double count && count > 0) {
            close();
            current = connect(config);
        }
        return current.producer();
    }

    /** Whatever is still in flight was never acknowledged, so nothing is waited for. */
    synchronized void close() {
        current.producer().close(Duration.ZERO);
    }

    private static Connected connect(Map<String, Object> config) {
        Producer<String, byte[]> producer =
                new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
        Metric refusals = producer.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("failed-authentication-total"))
                .findFirst()
                .orElseThrow();
        return new Connected(producer, refusals);
    }
}
