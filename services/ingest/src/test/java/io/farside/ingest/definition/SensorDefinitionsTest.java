package io.farside.ingest.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.farside.ingest.Streams;
import io.farside.solver.Field;
import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensorDefinitionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {id: a, position: 1}                        |                                  | Two sensors have the id 'a'
            {position: 1}                               |                                  | 'id' of sensor 2
            {id: b}                                     |                                  | 'position' of sensor 2
            {id: b, position: 2s}                       |                                  | must be a length
            {id: b, position: [1, 2]}                   |                                  | numbers of coordinates
            {id: b, position: 0}                        |                                  | different positions
            {id: b, position: 1, input: value}          |                                  | must be later
            {id: b, position: 1, scale: 0}              |                                  | must not be zero
            {id: b, position: 1, gain: 2}               |                                  | unknown key 'gain'
            {id: b, position: 1, series: oven}          |                                  | MEASUREMENT
            {id: b, position: 1, topic: "a/#"}          |                                  | one MQTT topic
            {id: b, position: 1, clock: none}           |                                  | must be device or arrival
            {id: b, position: 1, topic: spBv1.0/g/n/d}  |                                  | GROUP/DDATA/NODE/DEVICE
            {id: b, position: 1}                        | grace: -1s                       | 'grace' must be from zero
            {id: b, position: 1}                        | mqtt: {topic: a, host: broker}   | unknown key 'host'
            {id: b, position: 1}                        | mqtt: {topic: "a/t{sensor}"}     | whole level
            {id: b, position: 1}                        | mqtt: {topic: "$SYS/#"}          | start with $
            {id: b, position: 1}                        | output: {mqtt: some/topic}       | true or false
            """)
    void namesWhatIsWrongAndWhere(String second, @Nullable String more, String cause) {
        assertThatThrownBy(() -> Streams.of(Streams.HEAT + "sensors: [{id: a, position: 0}, " + second + "]\n"
                        + Objects.toString(more, "")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void refusesSensorsThatCannotFillAFrame() {
        assertThatThrownBy(() -> Streams.of("problem: cauchy\ndepth: 1\nwindow: 1s\n" + Streams.FOUR))
                .hasMessageContaining("No sensor feeds 'gradient'");
        assertThatThrownBy(() -> Streams.of("problem: wave\nspeed: 1\ntime: 2.5s\nwindow: 1s\n" + Streams.FOUR))
                .hasMessageContaining("whole number of windows");
    }

    @Test
    void evenSensorsInAnyOrderFormAGridAndOthersArePoints() {
        Field grid = Streams.of(Streams.HEAT + """
                sensors: [{id: a, position: [25mm, 1in]}, {id: b, position: [0, 0]}, {id: c, position: [2.5cm, 0]},
                          {id: d, position: [0, 1in]}]""")
                .layout()
                .orElseThrow()
                .field("later", Map.of("a", 1.0, "b", 2.0, "c", 3.0));
        Field points = Streams.of(Streams.HEAT + Streams.FOUR.replace("3}", "3.37}"))
                .layout()
                .orElseThrow()
                .field("later", Map.of());

        assertThat(grid.layout())
                .isEqualTo(new Layout.Grid(List.of(new Layout.Axis(2, 0.0254, 0), new Layout.Axis(2, 0.025, 0))));
        assertThat(grid.values()).containsExactly(2, 3, Double.NaN, 1);
        assertThat(points.layout()).isEqualTo(new Layout.Points(1, new double[] {0, 1, 2, 3.37}));
    }
}
