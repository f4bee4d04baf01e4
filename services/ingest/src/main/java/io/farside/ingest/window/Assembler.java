package io.farside.ingest.window;

import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.Schema;
import io.farside.events.Topic;
import io.farside.events.v1.Arrival;
import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Event;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.SensorStatus;
import io.farside.ingest.publish.Steps;
import io.farside.ingest.sensor.SensorMetrics;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.runtime.kafka.DeadLetters;
import io.farside.runtime.kafka.Outgoing;
import io.farside.runtime.service.UnavailableException;
import io.farside.runtime.stage.PacedConsumer;
import io.farside.runtime.stage.SlowStreamScheduler;
import io.farside.runtime.state.ChangeloggedState;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Keeps the windows of one partition's streams, hands on those that close, and publishes each stream's status. */
public final class Assembler implements Processor<String, byte[], String, byte[]> {
    public static final String STORE = "windows-v1";
    public static final Duration TICK = Duration.ofMillis(250);

    /** After a restart, brokers and agents need time to send what they have been holding. */
    static final Duration START_ALLOWANCE = Duration.ofSeconds(30);

    /** Windows left over after this long wait for the next turn, so that no transaction times out. */
    private static final Duration TURN = Duration.ofSeconds(5);

    private final SensorStreams streams;
    private final WindowHandler handler;
    private final WindowSmoothing smoothing;
    private final MeterRegistry meters;
    private final Map<String, Assembly> assemblies = new HashMap<>();
    private long newestReceived;
    private boolean busy;
    private Cancellable ticks = () -> {};

    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
    private ProcessorContext<String, byte[]> context;

    @SuppressWarnings("NullAway.Init")
    private SlowStreamScheduler sidetrack;

    public Assembler(SensorStreams streams, WindowHandler handler, WindowSmoothing smoothing, MeterRegistry meters) {
        this.smoothing = smoothing;
        this.streams = streams;
        this.handler = handler;
        this.meters = meters;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        this.context = context;
        sidetrack = new SlowStreamScheduler(
                context,
                Topic.BATCHES,
                ChangeloggedState.of(context, STORE),
                smoothing,
                record -> Steps.send(context, record));
        for (String name : index().keys()) {
            String incarnation =
                    index().get(name, AssemblyState.parser()).orElseThrow().getIncarnation();
            Optional<SensorStream> stream = current(name, incarnation);
            if (stream.isPresent()) {
                Assembly restored = new Assembly(stream.get());
                restored.quietNanos = -START_ALLOWANCE.toNanos();
                assemblies.put(name, restored);
            }
        }
        ticks = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    @Override
    public void process(Record<String, byte[]> input) {
        try {
            ReadingBatch batch = ReadingBatch.parseFrom(Objects.requireNonNullElse(input.value(), new byte[0]));
            Schema.requireReadable(batch.getSchemaVersion());
            add(Objects.requireNonNullElse(input.key(), ""), batch);
        } catch (UnavailableException | KafkaException e) {
            throw e;
        } catch (InvalidProtocolBufferException | RuntimeException e) {
            Steps.setAside(context, input, DeadLetters.describe(e), meters);
        }
    }

    private void add(String name, ReadingBatch batch) {
        busy = true;
        newestReceived = Math.max(newestReceived, batch.getReceived());
        Assembly known = assemblies.get(name);
        if (known == null || !known.lastRevision.equals(batch.getRevision())) {
            // Another process took these readings, under a definition that may not have reached this one.
            streams.findLatest(name);
        }
        // Readings of a deleted stream go with it.
        current(name, batch.getIncarnation())
                .ifPresent(stream -> assembly(stream).add(batch));
    }

    @Override
    public void close() {
        assemblies.values().forEach(assembly -> assembly.metrics.close());
        assemblies.clear();
        sidetrack.close();
        PacedConsumer.closed();
        // A task that is revived keeps its schedule, and two ticks would halve the patience with sensors.
        ticks.cancel();
    }

    private void tick(long epochMillis) {
        for (String name : index().keys()) {
            Assembly assembly = assemblies.get(name);
            Optional<SensorStream> stream = assembly == null ? Optional.empty() : current(name, assembly.incarnation());
            if (stream.isPresent()) {
                assembly(stream.get()).tick(TimeUnit.MILLISECONDS.toNanos(epochMillis));
            } else {
                forget(name);
            }
        }
        busy = false;
    }

    private Optional<SensorStream> current(String name, String incarnation) {
        return streams.find(name)
                .filter(stream -> stream.definition().getIncarnation().equals(incarnation));
    }

    private Assembly assembly(SensorStream stream) {
        String incarnation = stream.definition().getIncarnation();
        Assembly assembly = assemblies.get(stream.name());
        if (assembly == null || !assembly.incarnation().equals(incarnation)) {
            forget(stream.name());
            index().put(
                            stream.name(),
                            AssemblyState.newBuilder()
                                    .setIncarnation(incarnation)
                                    .build());
            assembly = new Assembly(stream);
            assemblies.put(stream.name(), assembly);
        }
        if (!assembly.windows.stream()
                .definition()
                .getRevision()
                .equals(stream.definition().getRevision())) {
            assembly.windows.redefine(stream);
            assembly.changed = true;
        }
        return assembly;
    }

    private void forget(String name) {
        Optional.ofNullable(assemblies.remove(name)).ifPresent(assembly -> assembly.metrics.close());
        index().delete(name);
        shelf(name).clear();
        Steps.send(context, new Outgoing(Topic.SENSORS, name, null));
    }

    /** Holds the name and incarnation of every stream that has a shelf. */
    private PrefixedStore index() {
        return new PrefixedStore(ChangeloggedState.of(context, STORE), "index/");
    }

    private PrefixedStore shelf(String name) {
        return new PrefixedStore(ChangeloggedState.of(context, STORE), "stream/").within(name);
    }

    /** One stream's part. */
    private final class Assembly {
        private final PrefixedStore memory;
        private final Ledger ledger;
        private final HeldReadings held;
        private final Windows windows;
        private final SensorMetrics metrics;
        private String lastRevision = "";
        private boolean changed = true;

        /** Counted in ticks, so that time spent solving or stopped is not taken for the sensors' silence. */
        private long quietNanos;

        Assembly(SensorStream stream) {
            PrefixedStore shelf = shelf(stream.name());
            memory = shelf.within("handler");
            ledger = new Ledger(shelf);
            ledger.assembly().setIncarnation(stream.definition().getIncarnation());
            held = new HeldReadings(shelf.within("reading"));
            windows = new Windows(stream, ledger, held);
            metrics = new SensorMetrics(stream, status(), meters);
        }

        String incarnation() {
            return ledger.assembly().getIncarnation();
        }

        void add(ReadingBatch batch) {
            long heard = ledger.assembly().getLastHeard();
            int waiting = held.size();
            lastRevision = batch.getRevision();
            windows.add(batch);
            if (ledger.assembly().getLastHeard() > heard || held.size() > waiting) {
                quietNanos = Math.min(quietNanos, 0);
            }
            handOn();
        }

        void tick(long now) {
            quietNanos += TICK.toNanos();
            // While there is a backlog, this stream's next readings may be in it.
            boolean caughtUp = !busy || newestReceived - ledger.assembly().getLastHeard() >= windows.patience();
            boolean wasSilent = ledger.assembly().getSilent();
            if (caughtUp && quietNanos >= windows.patience()) {
                windows.fallSilent(now);
            }
            if (windows.hasClosed() || wasSilent != ledger.assembly().getSilent()) {
                handOn();
            }
            if (changed) {
                SensorStatus status = status();
                metrics.update(windows.stream(), status);
                Steps.send(context, new Outgoing(Topic.SENSORS, windows.stream().name(), status.toByteArray()));
                changed = false;
            }
        }

        private SensorStatus status() {
            SensorStatus.Builder status = ledger.status(windows.stream()).setWaiting(held.size());
            if (windows.hasClosed()) {
                // A flush is not done while its windows wait their turn.
                status.getAssemblyBuilder().clearFlushed();
            }
            return status.build();
        }

        private void handOn() {
            long deadline = System.nanoTime() + TURN.toNanos();
            while (windows.isOverfull() || (windows.hasClosed() && System.nanoTime() - deadline < 0)) {
                windows.takeClosed()
                        .flatMap(window -> handler.handle(windows.stream(), window, memory))
                        .ifPresent(this::send);
            }
            ledger.save();
            changed = true;
        }

        private void send(Event event) {
            ledger.assembly().setFrames(ledger.assembly().getFrames() + 1);
            sidetrack.offer(Arrival.newBuilder().setEvent(event).build());
        }
    }
}
