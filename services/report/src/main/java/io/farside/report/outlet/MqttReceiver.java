package io.farside.report.outlet;

import io.farside.runtime.mqtt.MqttBroker;
import io.farside.runtime.mqtt.MqttConnection;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/** Publishes the messages of the streams that are wanted, each under the prefix and its stream's name. */
record MqttReceiver(MqttConnection connection, String prefix, Predicate<String> wanted, Runnable published)
        implements Receiver {

    /** A broker drops a client when another connects under its id. The session is clean, so the id need not last. */
    static MqttConnection connect(MqttBroker broker) throws InterruptedException {
        return broker.publisher("report-" + UUID.randomUUID().toString().substring(0, 8));
    }

    @Override
    public Optional<String> take(String stream, byte[] message) throws InterruptedException {
        if (wanted.test(stream)) {
            connection.publish(prefix + "/" + stream, message);
            published.run();
        }
        return Optional.empty();
    }

    @Override
    public void requireOpen() throws InterruptedException {
        connection.requireOpen();
    }

    @Override
    public void close() {
        connection.close();
    }
}
