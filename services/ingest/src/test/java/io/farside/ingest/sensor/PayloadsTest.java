package io.farside.ingest.sensor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.farside.ingest.Streams;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Messages as gateways send them. The second sensor is there because a stream needs two. */
class PayloadsTest {
    private static final String OTHER = "{id: b, position: 1, topic: other}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            key: Id=0C25.Temperature | {"DS18B20-1": {"Id": "0B25", "Temperature": 1}, "DS18B20-2": {"Id": "0C25", "Temperature": 2}} | a=2.0@0s;unknown-sensor:
            key: Id=0C25.Temperature | {"Time": "2025-06-01T11:59:59Z", "DS18B20": {"Temperature": 2, "Id": "0C25"}} | a=2.0@-1s
            key: Id=0C25.Temperature | {"DS18B20-2": {"Id": "0C251", "Temperature": 1}}                 | unknown-sensor:
            key: id=7.celsius        | {"id": 7, "celsius": 3}                                          | a=3.0@0s
            key: id=PLC.T1.v         | {"timestamp": 1748779199000, "values": [{"id": "PLC.T1", "v": 4, "q": true, "t": 1748779198000}]} | a=4.0@-2s
            key: id=PLC.T1.v         | [{"id": "PLC.T1", "v": 4, "q": false, "t": 1748779198000}]       | bad-quality:a
            key: Oven A.celsius      | {"Oven A": [{"ts": 1748779198000, "values": {"celsius": 1}}, {"ts": 1748779199000, "values": {"celsius": 2}}]} | a=1.0@-2s;a=2.0@-1s
            key: A.values.celsius    | {"A": [{"ts": "noon", "values": {"celsius": 1}}, {"ts": 1748779199, "values": {"celsius": 2}}]} | a=2.0@-1s;unreadable:a
            key: A.celsius           | {"A": [{"celsius": 1}]}                                          | a=1.0@0s
            key: A.0.values.celsius  | {"A": [{"ts": 1748779198000, "values": {"celsius": 1}}]}         | a=1.0@-2s
            key: celsius             | [{"ts": 1748779198000, "values": {"celsius": 1}}, {"ts": 1748779199000, "values": {"celsius": 2}}] | a=1.0@-2s;a=2.0@-1s
            key: v                   | [{"ts": 1748779198, "v": 1}]                                     | a=1.0@-2s
            scale: 1                 | {"a": [{"ts": 1748779198000, "value": 1}, {"ts": 1748779199000, "value": 2}]} | a=1.0@-2s;a=2.0@-1s
            key: temperature         | {"last_seen": "2025-06-01T13:59:58+02:00", "temperature": 1}     | a=1.0@-2s
            key: temperature         | {"last_seen": 1748779198500, "temperature": 1}                   | a=1.0@-1.5s
            scale: 1                 | {"time": "2025-06-01T13:59:58+0200", "value": 1}                 | a=1.0@-2s
            key: wifi.celsius        | {"wifi": {"time": 12, "celsius": 1}}                             | a=1.0@0s;unknown-sensor:
            scale: 1                 | {"value": 1, "quality": "Good"}                                  | a=1.0@0s
            scale: 1                 | {"value": 1, "Quality": "UNCERTAIN"}                             | bad-quality:a
            scale: 1                 | {"value": 1, "q": 192}                                           | a=1.0@0s
            scale: 1                 | {"value": 1, "q": 24}                                            | bad-quality:a
            scale: 1                 | {"value": 1, "quality": -2147483136}                             | bad-quality:a
            scale: 1                 | {"value": 1, "q": 0.0}                                           | a=1.0@0s;unknown-sensor:
            scale: 1                 | {"quality": "bad"}                                               | bad-quality:a
            scale: 1                 | {"a": {"value": 1}, "c": {"value": 2, "quality": "bad"}}         | a=1.0@0s;unknown-sensor:
            scale: 1                 | {"quality": "bad", "a": {"value": 1}}                            | bad-quality:a
            key: q                   | {"q": 0}                                                         | a=0.0@0s
            clock: arrival           | {"Time": "1970-01-01T00:00:12", "value": 1}                      | a=1.0@0s
            clock: arrival           | {"ts": 5000, "value": 1}                                         | a=1.0@0s
            scale: 1                 | [{"bu": "Cel"}, {"n": "a", "v": 1, "t": -1}]                     | a=1.0@-1s
            scale: 1                 | [{"bv": 10}, {"n": "a", "v": 1}]                                 | a=11.0@0s
            scale: 1                 | [{"bn": "a", "bu": "Pa", "v": 9}, {"u": "Cel", "v": 1}]          | a=1.0@0s;wrong-unit:a
            unit: Pa                 | [{"bn": "a", "bu": "Pa", "v": 9}, {"u": "Cel", "v": 1}]          | a=9.0@0s;unknown-sensor:
            """)
    void readsTheRightValues(String keys, String payload, String expected) {
        Delivery delivery = Streams.delivery(
                Streams.HEAT + "sensors: [{id: a, position: 0, topic: box, " + keys + "}, " + OTHER + "]");

        assertThat(read(delivery, payload)).containsExactly(expected.split(";", -1));
    }

    @Test
    void aSensorKeepsToOneUnitAcrossMessages() {
        Delivery delivery = Streams.delivery(Streams.HEAT + "mqtt: {topic: box}\n" + Streams.FOUR);
        String pack = "[{\"n\": \"a\", \"u\": \"%s\", \"v\": %d}]";

        assertThat(read(
                        delivery,
                        pack.formatted("%RH", 40),
                        pack.formatted("K", 300),
                        pack.formatted("Cel", 27),
                        pack.formatted("K", 301)))
                .containsExactly("a=300.0@0s", "a=301.0@0s", "wrong-unit:a");
        assertThat(delivery.batches().get(0).getRejections(0).getCount()).isEqualTo(2);
    }

    @Test
    void sensorsOfOneNameDifferByTheirUnits() {
        Delivery delivery = Streams.delivery(Streams.HEAT + """
                mqtt: {topic: box}
                sensors: [{id: a, position: 0, key: x, unit: Cel}, {id: b, position: 1, key: x, unit: '%RH'}]""");

        assertThat(read(delivery, "[{\"bn\": \"x\", \"u\": \"%RH\", \"v\": 40}, {\"u\": \"Cel\", \"v\": 1}]"))
                .containsExactly("b=40.0@0s", "a=1.0@0s");
    }

    @Test
    void aGatewaysDevicesAreSensorsAndOneWithAKeyTakesNothingElse() {
        Delivery delivery = Streams.delivery(Streams.HEAT + """
                mqtt: {topic: box, key: celsius}
                sensors: [{id: a, position: 0}, {id: b, position: 1, key: probe}]""");

        assertThat(read(delivery, "{\"a\": [{\"ts\": 1748779199000, \"values\": {\"celsius\": 1}}], \"b\": 97}"))
                .containsExactly("a=1.0@-1s", "unknown-sensor:");
    }

    @Test
    void aStatedTimeKeyIsFoundAtItsPathOrInEachTimedValue() {
        Delivery delivery = Streams.delivery(Streams.HEAT + "mqtt: {topic: box, timeKey: meta.sent}\n" + Streams.FOUR);

        assertThat(read(
                        delivery,
                        "{\"meta\": {\"sent\": 1748779199}, \"a\": 1}",
                        "{\"b\": [{\"meta\": {\"sent\": 1748779198}, \"value\": 2}]}",
                        "{\"c\": 1, \"d\": 1}"))
                .containsExactly("a=1.0@-1s", "b=2.0@-2s", "unreadable:");
    }

    private static List<String> read(Delivery delivery, String... payloads) {
        for (String payload : payloads) {
            delivery.stream().topics().read("box", payload.getBytes(UTF_8), false, delivery);
        }
        return Streams.contents(delivery);
    }
}
