package io.farside.load.chaos;

import io.farside.load.Brokers;
import io.farside.load.Node;
import io.farside.load.Waiting;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Injects faults in rounds of eight, one of each kind. Those of the services and those of Kafka and the database overlap.
 * The seed fixes their order, victims and lengths, but not what a victim is doing at the time.
 */
final class Faults {

    private final Deployment deployment;
    private final Consumer<String> log;
    private final Random forServices;
    private final Random forServers;
    private final Deque<String> victims = new ArrayDeque<>();
    private final AtomicInteger injected = new AtomicInteger();
    private Optional<String> scaledUp = Optional.empty();

    Faults(Deployment deployment, long seed, Consumer<String> log) {
        this.deployment = deployment;
        this.log = log;
        this.forServices = new Random(seed);
        this.forServers = new Random(~seed);
    }

    int injected() {
        return injected.get();
    }

    void round() {
        Runnable kill = () -> killService(false);
        Runnable erase = () -> killService(true);
        Waiting.together(
                () -> inAnyOrder(forServices, kill, this::pauseService, erase, this::scale, this::scale),
                () -> inAnyOrder(forServers, this::killBroker, this::pauseBroker, this::stopDatabase));
    }

    private static void inAnyOrder(Random random, Runnable... faults) {
        List<Runnable> shuffled = new ArrayList<>(List.of(faults));
        Collections.shuffle(shuffled, random);
        for (Runnable fault : shuffled) {
            Waiting.sleep(seconds(random, 1, 4));
            fault.run();
        }
    }

    private void killService(boolean erase) {
        Node victim = pick(deployment.instances(nextService()), forServices);
        crash(victim, erase ? " and delete its files" : "", forServices);
        if (erase) {
            victim.eraseFolder();
        }
        victim.start();
        awaitLive(victim);
    }

    private void pauseService() {
        // Some pauses outlast its session and its transaction, so that it wakes as a zombie.
        pause(pick(deployment.instances(nextService()), forServices), seconds(forServices, 5, 35));
    }

    private void scale() {
        if (scaledUp.isEmpty()) {
            scaledUp = Optional.of(nextService());
            Node added = deployment.add(scaledUp.get());
            announce("add " + added.name());
            awaitLive(added);
            return;
        }
        List<Node> instances = deployment.instances(scaledUp.get());
        Node leaving = instances.remove(forServices.nextInt(instances.size()));
        scaledUp = Optional.empty();
        if (forServices.nextBoolean()) {
            announce("remove " + leaving.name() + " by SIGTERM");
            leaving.terminate();
        } else {
            announce("remove " + leaving.name() + " by kill -9");
            leaving.kill();
        }
    }

    private void killBroker() {
        Node victim = pick(deployment.brokers.nodes(), forServers);
        crash(victim, "", forServers);
        victim.start();
        Brokers.awaitListening(victim);
    }

    private void pauseBroker() {
        pause(pick(deployment.brokers.nodes(), forServers), seconds(forServers, 3, 15));
    }

    private void stopDatabase() {
        Duration time = seconds(forServers, 2, 10);
        announce("crash the database for " + time.toSeconds() + " s");
        deployment.database.stopImmediately();
        Waiting.sleep(time);
        deployment.database.restart();
    }

    private void crash(Node victim, String more, Random random) {
        announce("kill -9 " + victim.name() + more);
        victim.requireAlive();
        victim.kill();
        Waiting.sleep(seconds(random, 0, 3));
    }

    private void pause(Node victim, Duration time) {
        announce("pause " + victim.name() + " for " + time.toSeconds() + " s");
        victim.pauseFor(time);
    }

    private static void awaitLive(Node service) {
        service.awaitThat("is live", () -> service.api().get("/q/health/live").isAccepted());
    }

    /** Each service in turn, in a new order each time round. */
    private String nextService() {
        if (victims.isEmpty()) {
            List<String> order = new ArrayList<>(Deployment.SERVICES);
            Collections.shuffle(order, forServices);
            victims.addAll(order);
        }
        return victims.remove();
    }

    private void announce(String fault) {
        log.accept("fault " + injected.incrementAndGet() + ": " + fault);
    }

    private static Node pick(List<Node> nodes, Random random) {
        return nodes.get(random.nextInt(nodes.size()));
    }

    private static Duration seconds(Random random, int least, int most) {
        return Duration.ofMillis(random.nextInt(1000 * least, 1000 * most));
    }
}
