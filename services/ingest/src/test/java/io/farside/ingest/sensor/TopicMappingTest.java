package io.farside.ingest.sensor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.ingest.Streams;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicMappingTest {
    private final Delivery delivery = Streams.delivery(Streams.HEAT + """
            timeZone: Europe/Berlin
            mqtt: {topic: 'plant/+/{sensor}'}
            sensors:
              - {id: a, position: 0}
              - {id: b, position: 1, topic: tele/box, key: probe.0.celsius}
              - {id: c, position: 2, topic: tele/box, key: 'urn:dev:7:c'}
              - {id: d, position: 3, topic: plant/x/y}
            """);
    private final TopicMapping mapping = delivery.stream().topics();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plant/x/a | 21.5                                                        | a=21.5@0s
            plant/x/y | 3                                                           | d=3.0@0s
            plant/x/a | {"value": "2", "ts": 1748779199.25}                         | a=2.0@-0.75s
            plant/x/a | [{"value": 1, "time": "2025-06-01T12:59:58+01:00"}, {"value": 2}] | a=1.0@-2s;a=2.0@0s
            plant/x/a | {"value": 1, "battery": 90}                                 | a=1.0@0s;unknown-sensor:
            tele/box  | {"Time": "2025-06-01T13:59:59", "probe": [{"celsius": 4}]}  | b=4.0@-1s
            tele/box  | [{"bn": "urn:dev:7:", "bt": 1748779190, "bv": 10}, {"n": "c", "v": 1}, {"n": "c", "t": 5, "v": 2}] | c=11.0@-10s;c=12.0@-5s
            plant/x/a | [{"n": "a", "t": -3, "v": 1}]                               | a=1.0@-3s
            plant/x/a | [{"n": "a", "v": 1, "secret_": 1}]                          | unreadable:a
            plant/x/a | [{"n": "a", "vb": true}]                                    | not-a-number:a
            plant/x/a | nan                                                         | not-a-number:a
            plant/x/a | {"value": null}                                             | not-a-number:a
            plant/x/a | {"value": NaN}                                              | not-a-number:a
            plant/x/a | {"value": 1, "time": 1748779199000}                         | wrong-unit:a
            plant/x/a | {"value": 1, "time": 1e-999999999}                          | wild-clock:a
            plant/x/a | {"value": 1, "time": "noon"}                                | unreadable:a
            plant/x/a | 21,5                                                        | unreadable:a
            plant/x/a | {}                                                          | unreadable:a
            plant/x/a | ''                                                          | unreadable:a
            plant/x/d | 97                                                          | unknown-sensor:
            tele/box  | 97                                                          | unknown-sensor:
            plant/x/z | 1                                                           | unknown-sensor:
            """)
    void readsOrCountsEachPayload(String topic, String payload, String expected) {
        mapping.read(topic, payload.getBytes(UTF_8), false, delivery);

        assertThat(Streams.contents(delivery)).containsExactly(expected.split(";", -1));
    }

    @Test
    void usesARetainedMessageOnlyIfItHasATime() {
        mapping.read("plant/x/a", "1".getBytes(UTF_8), true, delivery);
        mapping.read("plant/x/a", "{\"value\": 2, \"time\": 1748779100}".getBytes(UTF_8), true, delivery);

        assertThat(Streams.contents(delivery)).containsExactly("a=2.0@-100s", "retained:a");
    }

    @Test
    void subscribesOnceToEachTopic() {
        assertThat(mapping.filters()).containsExactly("plant/+/+", "tele/box");
        assertThat(Stream.of("plant/x/a", "plant/x", "plant/x/a/b", "tele/box", "tele")
                        .filter(mapping::wants))
                .containsExactly("plant/x/a", "tele/box");
    }
}
