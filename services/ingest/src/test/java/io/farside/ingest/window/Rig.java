package io.farside.ingest.window;

import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.SensorStatus;
import io.farside.ingest.Streams;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Outcomes;
import io.farside.ingest.sensor.SensorHealth;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.Stamp;
import io.farside.runtime.state.ChangeloggedState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;

/** The windows of sixteen sensors, t0 to t15, 4 mm apart. Times are seconds, and so are windows. */
final class Rig {
    static final int SENSORS = 16;

    final List<ClosedWindow> closed = new ArrayList<>();
    final SensorStream stream;

    private final PrefixedStore shelf;
    private Ledger ledger;
    private HeldReadings held;
    private Windows windows;

    /** {@code keys} are the stream's, and {@code ofEight} those of sensor t8, each after a comma. */
    Rig(String keys, String ofEight) {
        stream = Streams.of("problem: backward-heat\ndiffusivity: 4mm^2/s\ntime: 2s\nwindow: 1s\n" + keys
                + "\nsensors: "
                + IntStream.range(0, SENSORS)
                        .mapToObj(i -> "{id: t" + i + ", position: " + 4 * i + "mm" + (i == 8 ? ofEight : "") + "}")
                        .collect(Collectors.joining(", ", "[", "]")));
        var context = new MockProcessorContext<String, byte[]>();
        var store = ChangeloggedState.store("test").withLoggingDisabled().build();
        store.init(context.getStateStoreContext(), store);
        shelf = new PrefixedStore(ChangeloggedState.of(context, "test"), "");
        restart();
    }

    Rig() {
        this("", "");
    }

    /** What a sensor reads 2 s after a spot at t8 was so hot, in surroundings of 20. */
    static double blurred(double peak, int sensor) {
        return 20 + (peak - 20) * Math.sqrt(0.8) * Math.exp(-Math.pow(4 * sensor - 32, 2) / 160);
    }

    void restart() {
        ledger = new Ledger(shelf);
        held = new HeldReadings(shelf.within("reading"));
        windows = new Windows(stream, ledger, held);
    }

    /** Readings that arrive when they are taken. A sensor whose value is NaN sends nothing. */
    void send(double time, IntToDoubleFunction values) {
        deliver(time, delivery -> add(delivery, time, values));
    }

    static void add(Delivery delivery, double time, IntToDoubleFunction values) {
        for (int sensor = 0; sensor < SENSORS; sensor++) {
            double value = values.applyAsDouble(sensor);
            if (!Double.isNaN(value)) {
                delivery.add("", "t" + sensor, at(time), value);
            }
        }
    }

    static Stamp at(double time) {
        return new Stamp.At(Instant.EPOCH.plusNanos(nanos(time)));
    }

    void deliver(double received, Consumer<Delivery> content) {
        Delivery delivery = new Delivery(stream, nanos(received));
        content.accept(delivery);
        delivery.batches().forEach(this::take);
    }

    void fallSilent(double now) {
        windows.fallSilent(nanos(now));
        handOn();
    }

    Rig flush() {
        take(stream.batch(0).setFlush(true).build());
        return this;
    }

    Map<String, Double> means(int window) {
        return closed.get(window).means().getValuesMap();
    }

    Map<String, Long> counts() {
        return Outcomes.counts(ledger.assembly().getCountsMap());
    }

    int waiting() {
        return held.measured();
    }

    SensorHealth health(int sensor, double now) {
        SensorStatus status = ledger.status(stream).build();
        return SensorHealth.of(stream.setup().getSensors(sensor), status, nanos(now));
    }

    private void take(ReadingBatch batch) {
        windows.add(batch);
        handOn();
    }

    private void handOn() {
        while (windows.hasClosed()) {
            windows.takeClosed().ifPresent(closed::add);
        }
        ledger.save();
    }

    private static long nanos(double time) {
        return Streams.NOW_SECONDS * Stamp.NANOS_PER_SECOND + Math.round(time * 1e9);
    }
}
