package io.farside.runtime.mqtt;

import io.farside.runtime.service.UnavailableException;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;

/**
 * One connection to the MQTT broker, for use by one thread that may block. Everything is at QoS 1, and a call that the
 * broker does not confirm throws {@link UnavailableException}.
 */
public final class MqttConnection implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int REFUSED = 0x80;

    private final MqttClient client;

    /** The broker's answers by packet id. One can arrive before the id is known here. */
    private final Map<Integer, CompletableFuture<Boolean>> answers = new ConcurrentHashMap<>();

    private final CompletableFuture<Boolean> lost = new CompletableFuture<>();

    private MqttConnection(MqttClient client) {
        this.client = client;
        client.subscribeCompletionHandler(answer ->
                answerTo(answer.messageId()).complete(!answer.grantedQoSLevels().contains(REFUSED)));
        client.unsubscribeCompletionHandler(id -> answerTo(id).complete(true));
        client.publishCompletionHandler(id -> answerTo(id).complete(true));
        client.closeHandler(closed -> lose(new IOException("the connection was closed")));
        client.exceptionHandler(this::lose);
    }

    static MqttConnection open(MqttClient client, String host, int port) throws InterruptedException {
        MqttConnection connection = new MqttConnection(client);
        try {
            waitFor(client.connect(port, host).toCompletionStage().toCompletableFuture());
            return connection;
        } catch (UnavailableException | InterruptedException e) {
            connection.close();
            throw e;
        }
    }

    public void requireOpen() throws InterruptedException {
        if (lost.isDone()) {
            waitFor(lost);
        }
    }

    /** False if the broker refuses the filter. */
    public boolean subscribe(String filter) throws InterruptedException {
        return confirmed(() -> client.subscribe(filter, MqttQoS.AT_LEAST_ONCE.value()));
    }

    public void unsubscribe(String filter) throws InterruptedException {
        confirmed(() -> client.unsubscribe(filter));
    }

    public void publish(String topic, byte[] payload) throws InterruptedException {
        confirmed(() -> client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_LEAST_ONCE, false, false));
    }

    /** The exception: at QoS 0, which Sparkplug demands of a command. Nothing confirms it. */
    public void publishOnce(String topic, byte[] payload) {
        client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false);
    }

    /** Stops or resumes reading from the broker, which then has to hold its messages. */
    public void setReading(boolean reading) {
        // The client drops its channel under this lock.
        synchronized (client) {
            if (client.isConnected()) {
                if (reading) {
                    client.resume();
                } else {
                    client.pause();
                }
            }
        }
    }

    /** Does nothing if the connection is gone: the broker sends the message again. */
    public void acknowledge(MqttPublishMessage message) {
        synchronized (client) {
            if (client.isConnected()) {
                message.ack();
            }
        }
    }

    @Override
    public void close() {
        client.disconnect();
    }

    private boolean confirmed(Supplier<Future<Integer>> request) throws InterruptedException {
        requireOpen();
        int id = waitFor(request.get().toCompletionStage().toCompletableFuture());
        CompletableFuture<Boolean> answer = answerTo(id);
        try {
            requireOpen();
            return waitFor(answer);
        } finally {
            answers.remove(id);
        }
    }

    private CompletableFuture<Boolean> answerTo(int packetId) {
        return answers.computeIfAbsent(packetId, id -> new CompletableFuture<>());
    }

    private void lose(Throwable cause) {
        lost.completeExceptionally(cause);
        answers.values().forEach(answer -> answer.completeExceptionally(cause));
    }

    private static <T> T waitFor(CompletableFuture<T> call) throws InterruptedException {
        try {
            return call.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            // A failed handshake says why only one level down.
            String why = cause instanceof SSLException && cause.getCause() != null
                    ? "TLS failed: " + cause.getCause().getMessage()
                    : cause.getMessage();
            throw new UnavailableException("No connection to the MQTT broker: " + why, e);
        } catch (TimeoutException e) {
            throw new UnavailableException("The MQTT broker did not answer within " + PATIENCE.toSeconds() + " s.", e);
        }
    }
}
