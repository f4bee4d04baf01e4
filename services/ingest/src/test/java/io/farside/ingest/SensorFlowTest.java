package io.farside.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import io.farside.events.Chunks;
import io.farside.events.Topic;
import io.farside.events.v1.DeadLetter;
import io.farside.events.v1.Event;
import io.farside.events.v1.Reading;
import io.farside.events.v1.SensorStatus;
import io.farside.ingest.inlet.InletDuty;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Outcomes;
import io.farside.ingest.sensor.SensorHealth;
import io.farside.ingest.sensor.SensorStream;
import io.farside.ingest.sensor.SensorStreams;
import io.farside.ingest.sensor.Stamp;
import io.farside.ingest.window.Assembler;
import io.farside.ingest.window.ClosedWindow;
import io.farside.ingest.window.PrefixedStore;
import io.farside.ingest.window.WindowFrames;
import io.farside.ingest.window.Windows;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.engine.Inputs;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Readings through the JSON topic, with a manual clock. Windows and the grace are a second long. */
class SensorFlowTest implements SensorStreams {
    /** An hour ago, as in the replay of a log. */
    private static final long PAST = Streams.NOW_SECONDS - 3600;

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final List<ClosedWindow> closed = new ArrayList<>();
    private final List<Map<String, Field>> smoothed = new ArrayList<>();
    private final WindowFrames frames =
            new WindowFrames(
                    (inputs, event) -> {
                        if (inputs instanceof Inputs.Fields fields) {
                            smoothed.add(fields.byName());
                            throw new InvalidInputException("Not solved here.");
                        }
                    },
                    meters) {
                @Override
                public Optional<Event> assemble(SensorStream stream, ClosedWindow window, PrefixedStore memory) {
                    closed.add(window);
                    return super.assemble(stream, window, memory);
                }
            };
    private final TopologyTestDriver driver =
            new TopologyTestDriver(SensorFlow.topology(this, frames, new InletDuty(), meters), Streams.NOW);
    private Optional<SensorStream> stream = Optional.of(Streams.of(Streams.HEAT + Streams.FOUR));
    private Instant now = Streams.NOW;

    @Override
    public Optional<SensorStream> find(String name) {
        return stream.filter(found -> found.name().equals(name));
    }

    @Override
    public Optional<SensorStream> findLatest(String name) {
        return find(name);
    }

    @AfterEach
    void closeDriver() {
        driver.close();
    }

    @Test
    void aWindowClosesOnceMostSensorsArePastItsGrace() throws IOException {
        send("abcd", PAST, 1);
        send("abcd", PAST + 1.9, 1);
        send("a", PAST + 0.5, 3);
        send("b", PAST, 9);
        send("ab", PAST + 2, 1);
        assertThat(closed).isEmpty();

        send("c", PAST + 2, 1);
        send("d", PAST + 0.9, 9);

        assertThat(smoothed)
                .singleElement()
                .satisfies(inputs -> assertThat(values(inputs, "later")).containsExactly(2, 1, 1, 1));
        assertThat(Outcomes.counts(status().getAssembly().getCountsMap()))
                .containsExactly(
                        entry("used", 11L), entry("out-of-order", 1L), entry("duplicate", 1L), entry("late", 1L));
        assertThat(meters.get("farside.readings")
                        .tag("outcome", "late")
                        .functionCounter()
                        .count())
                .isOne();
    }

    @Test
    void disorderWithinTheGraceChangesNoWindow() {
        Random random = new Random(7);
        Map<Double, Runnable> byArrival = new TreeMap<>();
        for (int step = 0; step < 200; step++) {
            for (String sensor : List.of("a", "b", "c", "d")) {
                double time = PAST + step / 4.0;
                for (int copy = random.nextInt(2); copy >= 0; copy--) {
                    byArrival.put(step / 4.0 + random.nextDouble(), () -> send(sensor, time, 1));
                }
            }
        }
        byArrival.values().forEach(Runnable::run);
        pass(Duration.ofSeconds(3));

        assertThat(closed)
                .extracting(window -> window.start() / Stamp.NANOS_PER_SECOND)
                .containsExactlyElementsOf(
                        LongStream.range(PAST, PAST + 50).boxed().toList());
        assertThat(closed)
                .allSatisfy(window -> assertThat(window.readings())
                        .hasSize(16)
                        .isSortedAccordingTo(Comparator.comparingLong(Reading::getTime)));
    }

    @Test
    void deadSensorsGoStaleAndFramesGoOnWithoutThem() throws IOException {
        for (int second = 0; second < 8; second++) {
            send(second == 0 ? "abcd" : "a", now.getEpochSecond(), second);
            pass(Duration.ofSeconds(1));
        }

        assertThat(values(smoothed.get(4), "later")).containsExactly(4, Double.NaN, Double.NaN, Double.NaN);
        assertThat(events().get(4).getFrame().getStaleSensorsList()).containsExactly("b", "c", "d");
        assertThat(health())
                .containsExactly(SensorHealth.LIVE, SensorHealth.STALE, SensorHealth.STALE, SensorHealth.STALE);
    }

    @Test
    void silenceClosesTheLastWindowEvenIfItIsPartial() throws IOException {
        send("abcd", now.getEpochSecond() - 1, 1);
        send("a", now.getEpochSecond(), 1);
        pass(Duration.ofSeconds(1));
        assertThat(closed).isEmpty();

        pass(Duration.ofSeconds(2));

        assertThat(closed).extracting(window -> window.readings().size()).containsExactly(4, 1);
        assertThat(health()).containsOnly(SensorHealth.STALE);
    }

    @ParameterizedTest
    @CsvSource({"a, 600, -3600", "a, -600, -3600", "abc, 40, 0", "abc, 4000, 0", "a, -600, 0"})
    void aWildClockMakesNoOtherSensorLate(String wild, int error, int age) throws IOException {
        String sound = "abcd".replace(wild, "");
        for (int second = 0; second < 12; second++) {
            send(wild, now.getEpochSecond() + age + error, 1);
            send(sound, now.getEpochSecond() + age, 1);
            pass(Duration.ofSeconds(second == 5 ? 10 : 1));
        }

        assertThat(Outcomes.counts(status().getSensorsOrThrow("d").getCountsMap()))
                .containsExactly(entry("used", 12L));
        assertThat(closed.stream()
                        .flatMap(window -> window.readings().stream())
                        .filter(reading -> reading.getSensor().equals("d")))
                .hasSize(10);
    }

    @Test
    void aWavePairsWindowsThatAreItsTimeApart() throws IOException {
        stream = Optional.of(Streams.of("problem: wave\nspeed: 1\ntime: 2s\nwindow: 1s\n" + Streams.FOUR));
        for (int second : new int[] {0, 1, 2, 4, 5}) {
            send("abcd", PAST + second, second);
        }
        pass(Duration.ofSeconds(3));

        assertThat(smoothed)
                .extracting(inputs -> values(inputs, "first")[0], inputs -> values(inputs, "second")[0])
                .containsExactly(tuple(0.0, 2.0), tuple(2.0, 4.0));
        assertThat(events())
                .extracting(event -> event.getFrame().getId())
                .containsExactly("2025-06-01T11:00:00Z", "2025-06-01T11:00:02Z");
    }

    @Test
    void inputsAtDifferentPlacesShareOneLayout() {
        stream = Optional.of(Streams.of("""
                problem: cauchy
                depth: 1
                window: 1s
                sensors: [{id: a, position: 0, scale: 2, offset: -1}, {id: b, position: 1},
                          {id: c, position: 1, input: gradient}, {id: d, position: 2, input: gradient}]"""));
        send("abcd", PAST, 3);
        pass(Duration.ofSeconds(3));

        assertThat(values(smoothed.get(0), "value")).containsExactly(5, 3, Double.NaN);
        assertThat(values(smoothed.get(0), "gradient")).containsExactly(Double.NaN, 3, 3);
    }

    @Test
    void aRedefinitionKeepsWaitingReadingsAndRepeatsNoFrameId() throws IOException {
        for (int second = 0; second < 3; second++) {
            send("abcd", PAST + second, 1);
        }
        stream = Optional.of(Streams.of(Streams.HEAT.replace("window: 1s", "window: 10s") + Streams.FOUR));
        pass(Duration.ofSeconds(21));

        assertThat(events())
                .extracting(
                        event -> event.getFrame().getId(),
                        event -> event.getFrame().getReadings())
                .containsExactly(tuple("2025-06-01T11:00:00Z", 4), tuple("2025-06-01T11:00:01Z", 8));
    }

    @Test
    void aSensorKeepsItsSenmlUnitWhenTheMappingIsMadeAnew() throws IOException {
        for (String unit : List.of("Cel", "V", "Cel")) {
            stream = Optional.of(Streams.of(Streams.HEAT + Streams.FOUR));
            pipe(Topic.READINGS, "rod", ("[{\"n\": \"a\", \"v\": 3, \"u\": \"" + unit + "\"}]").getBytes(UTF_8));
            pass(Assembler.TICK);
        }

        assertThat(Outcomes.counts(status().getAssembly().getCountsMap()))
                .containsOnly(entry("used", 2L), entry("wrong-unit", 1L));
    }

    @Test
    void aSenmlUnitMustBeTheStreamsOwnUnlessTheSensorConvertsIt() throws IOException {
        stream = Optional.of(Streams.of(
                Streams.HEAT + "valueUnit: °C\n" + Streams.FOUR.replace("id: b,", "id: b, offset: -273.15,")));
        pipe(
                Topic.READINGS,
                "rod",
                "[{\"n\": \"a\", \"v\": 295, \"bu\": \"K\"}, {\"n\": \"b\", \"v\": 295}]".getBytes(UTF_8));

        SensorStatus status = status();
        assertThat(Outcomes.counts(status.getSensorsOrThrow("a").getCountsMap()))
                .containsOnlyKeys("wrong-unit");
        assertThat(Outcomes.counts(status.getSensorsOrThrow("b").getCountsMap()))
                .containsOnlyKeys("used");
    }

    @Test
    void aDeletedStreamLeavesNoStateAndNoSeries() {
        send("abcd", PAST, 1);
        stream = Optional.empty();
        pass(Assembler.TICK);

        assertThat(driver.getKeyValueStore(Assembler.STORE).approximateNumEntries())
                .isZero();
        assertThat(meters.find("farside.readings").meters()).isEmpty();
        assertThat(output(Topic.SENSORS).readValuesToList()).last().isNull();
    }

    @Test
    void tooManyWaitingReadingsCostTheSensorThatIsFarAhead() throws IOException {
        send("bcd", PAST, 1);
        Delivery ahead = new Delivery(stream.orElseThrow(), Streams.NOW_SECONDS * Stamp.NANOS_PER_SECOND);
        for (int index = 0; index < Windows.MOST_HELD; index++) {
            ahead.add("", "a", new Stamp.At(Instant.ofEpochSecond(PAST + 100, index)), 1);
        }
        ahead.batches().forEach(batch -> pipe(Topic.BATCHES, "rod", batch.toByteArray()));

        assertThat(Outcomes.counts(status().getSensorsOrThrow("a").getCountsMap()))
                .containsEntry("overflow", 3L);
        assertThat(closed).isEmpty();
    }

    @Test
    void aRecordCanListTimedValuesAndFlagTheirQuality() throws IOException {
        String record = """
                [{"ts": %1$d, "values": {"a": 1, "b": 2}}, {"c": [{"ts": %1$d, "value": 3, "q": 192}]},
                 {"sensor": "d", "value": 4, "quality": "bad"}]""".formatted(now.toEpochMilli());

        pipe(Topic.READINGS, "rod", record.getBytes(UTF_8));

        SensorStatus status = status();
        assertThat(Outcomes.counts(status.getAssembly().getCountsMap()))
                .isEqualTo(Map.of("used", 3L, "bad-quality", 1L));
        assertThat(status.getSensorsOrThrow("c").getLast().getValue()).isEqualTo(3);
    }

    @Test
    void aRecordOfNoStreamIsSetAsideAndAnyOtherBadOneIsCounted() throws IOException {
        pipe(Topic.READINGS, "rod", "{broken".getBytes(UTF_8));
        pipe(
                Topic.READINGS,
                "",
                "[{\"stream\": \"rod\", \"a\": 1, \"b\": null}, {\"stream\": \"gone\", \"a\": 1}]".getBytes(UTF_8));
        pipe(Topic.BATCHES, "rod", "junk".getBytes(UTF_8));

        assertThat(Outcomes.counts(status().getAssembly().getCountsMap()))
                .containsOnlyKeys("used", "not-a-number", "unreadable");
        List<byte[]> letters = output(Topic.DEAD_LETTERS).readValuesToList();
        assertThat(letters).hasSize(2);
        assertThat(DeadLetter.parseFrom(Chunks.parse(letters.get(0)).getData())
                        .getFailure()
                        .getCause())
                .contains("'gone'");
    }

    private void send(String sensors, double time, double value) {
        for (char sensor : sensors.toCharArray()) {
            pipe(
                    Topic.READINGS,
                    "rod",
                    ("{\"sensor\": \"" + sensor + "\", \"time\": " + time + ", \"value\": " + value + "}")
                            .getBytes(UTF_8));
        }
    }

    private void pipe(Topic topic, String key, byte[] value) {
        driver.createInputTopic(topic.kafkaName(), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value, now);
    }

    private void pass(Duration time) {
        for (long tick = 0; tick < time.dividedBy(Assembler.TICK); tick++) {
            now = now.plus(Assembler.TICK);
            driver.advanceWallClockTime(Assembler.TICK);
        }
    }

    private SensorStatus status() throws IOException {
        pass(Assembler.TICK);
        List<byte[]> statuses = output(Topic.SENSORS).readValuesToList();
        return SensorStatus.parseFrom(statuses.get(statuses.size() - 1));
    }

    private List<SensorHealth> health() throws IOException {
        SensorStatus status = status();
        return stream.orElseThrow().setup().getSensorsList().stream()
                .map(sensor -> SensorHealth.of(sensor, status, now.getEpochSecond() * Stamp.NANOS_PER_SECOND))
                .toList();
    }

    private List<Event> events() throws IOException {
        List<Event> events = new ArrayList<>();
        for (byte[] value : output(Topic.FRAMES).readValuesToList()) {
            events.add(Event.parseFrom(Chunks.parse(value).getData()));
        }
        return events;
    }

    private TestOutputTopic<String, byte[]> output(Topic topic) {
        return driver.createOutputTopic(topic.kafkaName(), new StringDeserializer(), new ByteArrayDeserializer());
    }

    private static double[] values(Map<String, Field> inputs, String name) {
        return requireNonNull(inputs.get(name)).values();
    }
}
