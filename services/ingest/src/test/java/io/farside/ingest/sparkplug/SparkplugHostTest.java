package io.farside.ingest.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import io.farside.events.v1.SparkplugPayload;
import io.farside.ingest.Streams;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.SparkplugTopic;
import io.farside.ingest.sensor.Stamp;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkplugHostTest {
    private static final long NOW = Streams.NOW_SECONDS * Stamp.NANOS_PER_SECOND;
    private static final String ASKED = "spBv1.0/plant/NCMD/edge";

    private final SparkplugHost host = new SparkplugHost();
    private Delivery delivery = Streams.delivery(Streams.HEAT + """
            sensors:
              - {id: a, position: 0, topic: spBv1.0/plant/DDATA/edge/oven, key: Zone/T1}
              - {id: b, position: 1, topic: spBv1.0/plant/NDATA/edge}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1  | int_value: 246                                                | b=-10.0@-5s
            2  | int_value: 4294967286                                         | b=-10.0@-5s
            3  | int_value: 4294967286                                         | b=-10.0@-5s
            4  | long_value: 18446744073709551606                              | b=-10.0@-5s
            7  | int_value: 4294967286                                         | b=4.294967286E9@-5s
            9  | float_value: 21.3                                             | b=21.3@-5s
            10 | double_value: 1.5 timestamp: 1748779100000 is_historical: true | b=1.5@-100s
            10 | double_value: 1.5 is_historical: true                         | unreadable:b
            10 | double_value: 0 is_null: true                                 | not-a-number:b
            11 | boolean_value: true                                           | not-a-number:b
            10 | double_value: 1 properties {keys: "Quality" values {int_value: 192}} | b=1.0@-5s
            10 | double_value: 1 properties {keys: "Quality" values {int_value: 500}} | bad-quality:b
            """)
    void readsAValueByItsAliasAndTheTypeOfItsBirth(int type, String value, String expected) throws IOException {
        send("NBIRTH/edge", -9, "metrics {name: 'b' alias: 4 datatype: " + type + " is_null: true}");
        delivery = new Delivery(delivery.stream(), NOW);

        send("NDATA/edge", -5, "metrics {alias: 4 " + value + "}");

        assertThat(Streams.contents(delivery)).containsExactly(expected);
    }

    @Test
    void aBirthHoldsPresentValuesAndTheMembersOfTemplates() throws IOException {
        send("NBIRTH/edge", -9, """
                metrics {name: 'bdSeq' long_value: 0} metrics {name: 'Node Control/Rebirth' boolean_value: false}
                metrics {name: 'b' timestamp: 1700000000000 double_value: 1}""");
        send(
                "DBIRTH/edge/oven",
                -8,
                "metrics {name: 'Zone' alias: 1 template_value {metrics {name: 'T1' datatype: 2 int_value: 2}}}");
        send("DDATA/edge/oven", -7, "metrics {alias: 1 template_value {metrics {name: 'T1' int_value: 65535}}}");
        send("DDATA/edge/kiln", -6, "metrics {name: 'Zone/T1' double_value: 97}");

        assertThat(Streams.contents(delivery)).containsExactly("b=1.0@-9s", "a=2.0@-8s", "a=-1.0@-7s");
    }

    @Test
    void anUnknownAliasIsCountedAndItsNodeIsAskedOnceInAWhile() throws IOException {
        assertThat(delivery.stream().topics().filters()).containsExactly("spBv1.0/plant/+/edge/#");
        assertThat(asked(0)).containsExactly(ASKED);

        send("DDATA/edge/oven", -5, "metrics {alias: 1 double_value: 97}");

        assertThat(Streams.contents(delivery)).containsExactly("unreadable:a");
        assertThat(asked(1)).isEmpty();
        assertThat(asked(20)).containsExactly(ASKED);
        assertThat(asked(40)).isEmpty();
    }

    @Test
    void aGapInTheSequenceAsksForARebirth() throws IOException {
        assertThat(asked(0)).containsExactly(ASKED);
        send("NBIRTH/edge", -9, "seq: 255");
        send("NDATA/edge", -8, "seq: 0");
        assertThat(asked(20)).isEmpty();

        send("NDATA/edge", -7, "seq: 2");

        assertThat(asked(40)).containsExactly(ASKED);
    }

    @Test
    void aNewBirthReplacesTheAliasesAndOutlivesTheLastSessionsDeath() throws IOException {
        send("NBIRTH/edge", -9, "metrics {name: 'bdSeq' long_value: 1} metrics {name: 'b' alias: 1 double_value: 1}");
        send("NBIRTH/edge", -8, "metrics {name: 'bdSeq' long_value: 2} metrics {name: 'b' alias: 2 double_value: 2}");
        send("NDEATH/edge", -60, "metrics {name: 'bdSeq' long_value: 1}");
        send("NDATA/edge", -7, "metrics {alias: 1 double_value: 97} metrics {alias: 2 double_value: 3}");

        assertThat(Streams.contents(delivery)).containsExactly("b=1.0@-9s", "b=2.0@-8s", "b=3.0@-7s", "unreadable:b");
        assertThat(Streams.losses(delivery)).containsExactly("a@-8.001s", "b@-8.001s");
    }

    @Test
    void aDeathLosesItsSensorsByTheNodesClock() throws IOException {
        send("NBIRTH/edge", 5, "metrics {name: 'bdSeq' long_value: 1}");
        send("DDEATH/edge/kiln", 6, "");
        send("DDEATH/edge/oven", 7, "");
        send("NDEATH/edge", -60, "metrics {name: 'bdSeq' long_value: 1}");

        assertThat(Streams.losses(delivery)).containsExactly("a@7s", "a@7.001s", "b@7.001s");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spBv1.0/#                           | DBIRTH/edge/x  | a | a@-8.999s;b@-8.999s;c@-8.999s;d@-8.999s
            spBv1.0/plant/DDATA/+/x             | DBIRTH/other/x | a | b@0s;c@0s;d@0s
            spBv1.0/mill/#                      | DBIRTH/edge/x  | a | ''
            spBv1.0/plant/DDATA/+/{sensor}      | DBIRTH/edge/c  | value | c@-8.999s
            spBv1.0/plant/DDATA/edge/oven       | DBIRTH/other/x | a | a@0s;b@0s;c@0s;d@0s
            spBv1.0/plant/NDATA/{sensor}        | NBIRTH/a       | value | ''
            """)
    void aSharedTopicLosesTheSensorsThatMayBeOnTheDeadNode(String topic, String birth, String metric, String lost)
            throws IOException {
        delivery = Streams.delivery(Streams.HEAT + "mqtt: {topic: '" + topic + "'}\n" + Streams.FOUR);
        send(birth, -9, "metrics {name: '" + metric + "' double_value: 1}");

        send("NDEATH/edge", -60, "");

        assertThat(String.join(";", Streams.losses(delivery))).isEqualTo(lost);
    }

    private Set<String> asked(int seconds) {
        return host.rebirths()
                .due(List.of(delivery.stream()), NOW + seconds * Stamp.NANOS_PER_SECOND)
                .keySet();
    }

    private void send(String topic, int seconds, String payload) throws IOException {
        byte[] bytes = TextFormat.parse(payload, SparkplugPayload.class).toBuilder()
                .setTimestamp(1000 * (Streams.NOW_SECONDS + seconds))
                .build()
                .toByteArray();
        SparkplugTopic parsed = SparkplugTopic.parse("spBv1.0/plant/" + topic).orElseThrow();
        host.read(new SparkplugHost.Message(parsed, bytes, false, NOW, List.of(delivery.stream()), stream -> delivery));
    }
}
