package io.farside.load.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.events.Topic;
import io.farside.load.Api;
import io.farside.load.Node;
import io.farside.load.Product;
import io.farside.load.Waiting;
import io.farside.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the load under faults and again without, has the verifier compare them, and then shows that it can fail. */
@Command(name = "make chaos ARGS=", description = "Needs PostgreSQL's programs, and about 6 GB of memory.")
public final class Chaos implements Callable<Integer> {
    /** The quick compiler alone, because most of these processes are soon killed. */
    private static final List<String> JAVA_OPTIONS = List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    @Option(names = "--seed", description = "Chooses the faults (default: at random).")
    private long seed = new Random().nextInt(1_000_000);

    @Option(names = "--frames", description = "The least number of frames (default: ${DEFAULT-VALUE}).")
    private int frames = 10_000;

    @Option(names = "--faults", description = "The least number of faults (default: ${DEFAULT-VALUE}).")
    private int faults = 50;

    @Option(names = "--rate", description = "Frames a second (default: ${DEFAULT-VALUE}).")
    private double rate = 15;

    @Option(names = "--launcher", description = "The product (default: ${DEFAULT-VALUE}).")
    private Path launcher = Path.of("dist/farside/bin/farside");

    private final long startNanos = System.nanoTime();

    private record Verdict(int status, String text) {}

    private Chaos() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Chaos()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Product product = new Product(launcher, Files.createTempDirectory("farside-chaos"), JAVA_OPTIONS);
        say("seed " + seed + "; logs are in " + product.folder() + ", and are kept if the run fails");
        Deployment deployment = new Deployment(product);
        Load load = new Load(() -> deployment.any("ingest"));
        int injected = disturb(deployment, load);

        say("sending the same frames to an undisturbed 'farside up'");
        Node undisturbed = product.up("undisturbed", Map.of("FARSIDE_UP_SYNC", "false"));

        Api reference = undisturbed.api();
        new Load(() -> reference).repeat(load);
        load.awaitResults(() -> reference);
        deployment.awaitReady();
        load.awaitResults(() -> deployment.any("report"));

        Verdict verdict = verify(load.ledger(), deployment, reference);
        say("verifier: " + verdict.text());
        if (verdict.status() != 0 || !noticesTampering(load.ledger(), deployment, reference)) {
            return 1;
        }
        say("PASSED: " + load.total() + " frames and " + injected + " faults; HTTP answers by status "
                + load.answers());
        deployment.kill();
        undisturbed.kill();
        Node.erase(product.folder());
        return 0;
    }

    private int disturb(Deployment deployment, Load load) {
        Faults injector = new Faults(deployment, seed, this::say);
        AtomicBoolean over = new AtomicBoolean();
        Waiting.together(() -> load.sendSteadily(rate, over::get), () -> {
            while (injector.injected() < faults || load.total() < frames) {
                // Faults must meet a pipeline that is at work, and not one that never gets going.
                long stored = deployment.storedResults();
                Waiting.until("results are stored again", () -> deployment.storedResults() > stored);
                say(load.total() + " frames acknowledged, " + deployment.storedResults() + " results stored");
                injector.round();
            }
            over.set(true);
        });
        return injector.injected();
    }

    /** Removes one stored result and doubles another on the topic. The verifier must name those two and no others. */
    private boolean noticesTampering(List<String> ledger, Deployment deployment, Api reference) throws IOException {
        Feed feed = Feed.all().get(0);
        deployment.database.query(Postgres.DATABASE, "DELETE FROM results WHERE id = '" + feed.id(1) + "'");
        Map<String, Object> kafka = Map.of("bootstrap.servers", deployment.brokers.servers());
        try (var producer = new KafkaProducer<>(kafka, new StringSerializer(), new ByteArraySerializer())) {
            Api.Reply again = deployment.any("report").get(feed.resultPath(2)).requireAccepted();
            Future<?> sent =
                    producer.send(new ProducerRecord<>(Topic.JSON_RESULTS.kafkaName(), feed.name(), again.body()));
            Waiting.until("the double is sent", sent::isDone);
        }
        List<String> ofFeed = ledger.stream()
                .filter(frame -> frame.startsWith(feed.name() + "/"))
                .toList();
        Verdict verdict = verify(ofFeed, deployment, reference);
        say("verifier, after one result was removed and another doubled:\n" + verdict.text());
        return verdict.status() == 1
                && verdict.text().contains(feed.id(1) + " has 0 results")
                && verdict.text().contains(feed.id(2) + " has 2 results")
                && verdict.text().endsWith(" 2 findings");
    }

    private static Verdict verify(List<String> ledger, Deployment deployment, Api reference) throws IOException {
        Path file = Files.write(deployment.product.folder().resolve("acknowledged.txt"), ledger);
        Process verifier = new ProcessBuilder(Product.java(
                        JAVA_OPTIONS,
                        Verifier.class.getName(),
                        file.toString(),
                        deployment.brokers.servers(),
                        Integer.toString(deployment.any("report").port()),
                        Integer.toString(reference.port())))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String text = new String(verifier.getInputStream().readAllBytes(), UTF_8).strip();
        return new Verdict(verifier.onExit().join().exitValue(), text);
    }

    private void say(String line) {
        System.out.printf(
                Locale.ROOT, "%4d s  %s%n", TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos), line);
    }
}
