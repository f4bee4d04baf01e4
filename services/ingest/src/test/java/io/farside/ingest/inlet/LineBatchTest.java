package io.farside.ingest.inlet;

import static org.assertj.core.api.Assertions.assertThat;

import io.farside.ingest.Streams;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.Stamp;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineBatchTest {
    private final Delivery delivery = Streams.delivery(Streams.HEAT + """
            sensors:
              - {id: a, position: 0}
              - {id: "b, =é", position: 1}
              - {id: c, position: 2, series: 'oven\\ 1,channel=3 celsius'}
              - {id: d, position: 3, series: 'oven\\ 1,channel=3,rack=2 celsius'}
              - {id: e, position: 4, series: 'opcua,id=ns\\=2;i\\=7 temp'}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m a=1.5                                          | a=1.5@0s
            m  a=-2i  1748779199500                          | a=-2.0@-0.5s
            m a=7u                                           | a=7.0@0s
            m a="1e2"                                        | a=100.0@0s
            m b\\,\\ \\=é=1                                  | b, =é=1.0@0s
            m,sensor=b\\,\\ \\=é value=1                     | b, =é=1.0@0s
            oven\\ 1,channel=3,host=h celsius=4              | c=4.0@0s
            oven\\ 1,rack=2,channel=3 celsius=4              | d=4.0@0s
            m note="a=2, \\"x\\" \\\\",ok=true,a=3           | a=3.0@0s;unknown-sensor:
            m a=NaN                                          | not-a-number:a
            m a="open"                                       | not-a-number:a
            farside-replay a=1,c=2                           | a=1.0@0s;c=2.0@0s
            m a=1,c=97                                       | a=1.0@0s;unknown-sensor:
            opcua,id=ns\\=2;i\\=7 temp=5,Quality="OK (0x0)"  | e=5.0@0s
            opcua,id=ns\\=2;i\\=7 Quality="StatusBadNodeIDUnknown (0x80340000)" | bad-quality:e
            opcua,id=other Quality="0x80340000"              | bad-quality:
            m Quality="The operation succeeded. StatusGood (0x0)",a=1 | a=1.0@0s
            m a=1,Quality="The value has been overridden. StatusGoodLocalOverride (0x960000)" | a=1.0@0s
            m a=1,Quality="Good no more. StatusBadSensorFailure (0x808C0000)" | bad-quality:a
            m a=1,Quality="StatusUncertainLastUsableValue (0x40900000)" | bad-quality:a
            m,Quality=OK\\ (0x0) a=1                         | a=1.0@0s
            m,quality=bad,sensor=a value=1                   | bad-quality:a
            m a=1,quality=192i                               | a=1.0@0s
            m a=1,quality=0i                                 | bad-quality:a
            m a=1,quality=2147483648u                        | bad-quality:a
            m a=1,quality=T                                  | a=1.0@0s
            m a=1,quality=false                              | bad-quality:a
            m a=1,quality=0.97                               | a=1.0@0s;unknown-sensor:
            """)
    void findsTheSensorTheValueAndTheTime(String line, String expected) {
        assertThat(LineBatch.read(line + "\r\n", Precision.named("ms"), delivery))
                .isEmpty();
        assertThat(Streams.contents(delivery)).containsExactly(expected.split(";", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m                          | unreadable:     | expected a field at column 2
            m a=1,5                    | unreadable:     | column 8
            m a=0x1p3                  | unreadable:     | expected a number at column 5
            m a="open                  | unreadable:     | closing quote
            m a=1 noon                 | unreadable:     | whole number
            m,sensor=a battery=90      | unknown-sensor: | a.battery
            humidity,sensor=c value=40 | unknown-sensor: | takes only its series
            m a=1 1748779200           | wrong-unit:a    | precision=s
            m a=1 1748779200000000000  | wrong-unit:a    | precision=ns
            m a=1 1748782800000        | wild-clock:a    | 2025-06-01T13:00:00Z
            m a=1 5000                 | wild-clock:a    | 1970
            """)
    void aBadLineIsNamedAndCountedAndCostsOnlyItself(String line, String counted, String cause) {
        Optional<String> fault = LineBatch.read("# comment\n" + line + "\n\nm a=2", Precision.named("ms"), delivery);

        assertThat(fault.orElseThrow()).contains("Line 2", cause);
        assertThat(Streams.contents(delivery)).containsExactly("a=2.0@0s", counted);
    }

    @ParameterizedTest
    @CsvSource({
        "n, 1748775600000000000",
        "u, 1748775600000000",
        "millisecond, 1748775600000",
        "m, 29146260",
        "h, 485771",
        "auto, 1748775600",
        "auto, 1748775600000",
        "auto, 1748775600000000",
        "auto, 1748775600000000000"
    })
    void readsThePrecisionsOfInfluxDb1And3(String precision, String time) {
        LineBatch.read("m a=1 " + time, Precision.named(precision), delivery);

        assertThat(Streams.contents(delivery)).containsExactly("a=1.0@-3600s");
    }

    @Test
    void aBadQualityEndsTheSensorsLastReading() {
        LineBatch.read("m a=1,Quality=\"Bad\" 1748779199\nm a=1,Quality=\"Bad\" 0", Precision.named("s"), delivery);

        assertThat(Streams.losses(delivery)).containsExactly("a@-1s", "a@0s");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            clock: arrival           | m a=1,b=2 5000                    | a=1.0@0s;wild-clock:b
            clock: arrival           | farside-replay a=1 1748779190     | a=1.0@-10s
            goodQuality: [0]         | m a=1,quality=0i                  | a=1.0@0s
            goodQuality: 1           | m a=1,quality=2                   | bad-quality:a
            goodQuality: [Uncertain] | m a=1,Quality="StatusUncertain (0x40000000)" | a=1.0@0s
            goodQuality: any         | m a=1,quality=64                  | a=1.0@0s
            """)
    void theDefinitionSaysWhichClocksAndFlagsCount(String key, String line, String expected) {
        Delivery own = Streams.delivery(
                Streams.HEAT + key + "\nsensors: [{id: a, position: 0}, {id: b, position: 1, clock: device}]");

        LineBatch.read(line, Precision.named("s"), own);

        assertThat(Streams.contents(own)).containsExactly(expected.split(";", -1));
    }

    @Test
    void aSensorNamedQualityIsNoFlag() {
        Delivery own = Streams.delivery(Streams.HEAT + Streams.FOUR.replace("id: b", "id: quality"));

        LineBatch.read("m a=1,quality=0", Precision.named("s"), own);

        assertThat(Streams.contents(own)).containsExactly("a=1.0@0s", "quality=0.0@0s");
    }

    @Test
    void everyDamagedLineIsKeptOrCounted() {
        Random random = new Random(1);
        for (int trial = 0; trial < 3000; trial++) {
            StringBuilder line = new StringBuilder("m,t=u\\ v a=\"1\\\"\" 1748779199500");
            for (int damage = random.nextInt(4); damage >= 0; damage--) {
                line.setCharAt(random.nextInt(line.length()), "\\\", =-9ei".charAt(random.nextInt(9)));
            }
            Delivery own = new Delivery(delivery.stream(), Streams.NOW_SECONDS * Stamp.NANOS_PER_SECOND);
            LineBatch.read(line.toString(), Precision.named("ms"), own);
            assertThat(own.batches()).as("%s", line).hasSize(1);
        }
    }
}
