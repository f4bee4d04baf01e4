package io.farside.report.outlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.Topic;
import io.farside.report.store.ChangeStore;
import io.farside.runtime.kafka.KafkaSettings;
import io.farside.runtime.kafka.StreamCatalog;
import io.farside.runtime.mqtt.MqttBroker;
import io.farside.runtime.mqtt.MqttConnection;
import io.farside.runtime.service.BadSetting;
import io.farside.runtime.service.Lifecycle;
import io.farside.runtime.service.Supervisor;
import io.farside.solver.InvalidInputException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.config.Expressions;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;

/** Runs the outlets that the service's settings name. A stream's definition can name none. */
@Singleton
final class Outlets {
    private static final int RESULT_BATCH = 32;

    private final StreamCatalog catalog;
    private final KafkaSettings settings;
    private final MeterRegistry meters;
    private final List<Supervisor> supervisors = new ArrayList<>();

    Outlets(
            MqttBroker broker,
            StreamCatalog catalog,
            ChangeStore changes,
            KafkaSettings settings,
            MeterRegistry meters,
            Config config) {
        this.catalog = catalog;
        this.settings = settings;
        this.meters = meters;

        Deliveries kafka = new Deliveries("kafka", meters);
        add("alerts-kafka", counted(kafka, new Announcer(changes, settings, kafka)::relay));
        addMqtt(broker, config);
        List<URI> webhooks = webhooks(config);
        for (int index = 0; index < webhooks.size(); index++) {
            addWebhook("webhook-" + (index + 1), webhooks.get(index));
        }
    }

    void start(@Observes @Priority(Lifecycle.START_WORK) StartupEvent event) {
        supervisors.forEach(Supervisor::start);
    }

    void stop(@Observes @Priority(Lifecycle.STOP_WORK) ShutdownEvent event) {
        supervisors.forEach(Supervisor::interrupt);
        supervisors.forEach(Supervisor::join);
    }

    private void addMqtt(MqttBroker broker, Config config) {
        String resultsPrefix = prefix(config, "FARSIDE_MQTT_RESULTS_TOPIC", "farside.mqtt.results-topic");
        String alertsPrefix = prefix(config, "FARSIDE_MQTT_ALERTS_TOPIC", "farside.mqtt.alerts-topic");
        Counter published = Counter.builder("farside.mqtt.published")
                .description("Results that the MQTT broker has taken")
                .register(meters);
        if (!broker.isConfigured()) {
            return;
        }
        Predicate<String> asks = name -> catalog.find(name)
                .filter(stream -> stream.getOutputs().getMqtt())
                .isPresent();
        Outlet results = new Outlet(
                Topic.JSON_RESULTS,
                "farside-mqtt-results",
                RESULT_BATCH,
                () -> new MqttReceiver(MqttReceiver.connect(broker), resultsPrefix, asks, published::increment));
        add("mqtt-results", () -> results.relay(settings, () -> {}));

        addAlerts("mqtt", "mqtt", deliveries -> () -> {
            MqttConnection connection = MqttReceiver.connect(broker);
            return new MqttReceiver(connection, alertsPrefix, stream -> true, () -> deliveries.delivered(1));
        });
    }

    /** Its place goes by its URL, so that taking one webhook off the list cannot give another its place. */
    private void addWebhook(String name, URI address) {
        String group = "webhook-" + UUID.nameUUIDFromBytes(address.toString().getBytes(UTF_8));
        addAlerts(name, group, deliveries -> {
            Webhook webhook = new Webhook(name, address, deliveries, Webhook.PAUSES);
            return () -> webhook;
        });
    }

    private void addAlerts(String name, String group, Function<Deliveries, Receiver.Source> source) {
        Deliveries deliveries = new Deliveries(name, meters);
        Outlet outlet = new Outlet(Topic.ALERTS, "farside-alerts-" + group, 1, source.apply(deliveries));
        add("alerts-" + name, counted(deliveries, () -> outlet.relay(settings, deliveries::idle)));
    }

    /** The definitions are loaded only once the topics exist. */
    private void add(String name, Supervisor.Job job) {
        supervisors.add(new Supervisor(name, () -> {
            catalog.awaitLoaded();
            job.run();
        }));
    }

    private static Supervisor.Job counted(Deliveries deliveries, Supervisor.Job job) {
        return () -> {
            try {
                job.run();
            } catch (RuntimeException e) {
                deliveries.failed();
                throw e;
            }
        };
    }

    private static String prefix(Config config, String variable, String setting) {
        String prefix = config.getValue(setting, String.class);
        if (!prefix.matches("[^+#\\p{Cntrl}]+")) {
            throw BadSetting.refusal(variable + " must be a topic without + or #.");
        }
        return prefix;
    }

    private static List<URI> webhooks(Config config) {
        // A dollar sign in a URL is not the start of an expression.
        String listed = Expressions.withoutExpansion(() -> config.getOptionalValue(Webhook.SETTING, String.class))
                .orElse("");
        List<URI> addresses = new ArrayList<>();
        try {
            Pattern.compile("\\S+")
                    .matcher(listed)
                    .results()
                    .forEach(url -> addresses.add(
                            Webhook.address(url.group(), "URL " + (addresses.size() + 1) + " in FARSIDE_WEBHOOKS")));
        } catch (InvalidInputException e) {
            throw BadSetting.refusal(String.valueOf(e.getMessage()));
        }
        return addresses.stream().distinct().toList();
    }
}
