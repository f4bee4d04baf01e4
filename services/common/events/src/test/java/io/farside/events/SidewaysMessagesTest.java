package io.farside.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import io.farside.events.v1.ScreenState;
import io.farside.events.v1.TrackState;
import io.farside.solver.Readings;
import io.farside.solver.internal.sideways.SidewaysEngine;
import io.farside.solver.internal.sideways.Track;
import io.farside.solver.internal.sideways.body.Rig;
import io.farside.solver.internal.sideways.body.RigOptions;
import io.farside.solver.internal.sideways.series.LiveScreen;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SidewaysMessagesTest {
    @Test
    void aStreamsStateSurvivesItsEncodingToTheLastBit() throws InvalidProtocolBufferException {
        Rig rig = RigOptions.parse(Map.of("sensor", "a@1", "diffusivity", "1", "back", "deep"));
        Random random = new Random(1);
        double[] times = IntStream.range(0, 600).mapToDouble(row -> row / 8.0).toArray();
        double[] values = Arrays.stream(times)
                .map(time -> Math.sin(time / 3) + 0.01 * random.nextGaussian())
                .toArray();
        values[590] = Double.NaN;
        LiveScreen.Outcome screened = LiveScreen.empty(rig).add(rig, new Readings(times, List.of(values), 1));
        Track track = Track.empty(rig).add(rig, screened.screened()).next();

        TrackState stored = TrackState.parseFrom(SidewaysMessages.encode(track).toByteArray());
        assertThat(stored.getCourse().hasStart()).isTrue();
        assertThat(SidewaysMessages.decode(stored)).usingRecursiveComparison().isEqualTo(track);
        assertThat(SidewaysMessages.decode(
                        ScreenState.parseFrom(SidewaysMessages.encode(new SidewaysEngine.Screen(screened.next(), 5))
                                .toByteArray())))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(new SidewaysEngine.Screen(screened.next(), 5));
        assertThat(SidewaysMessages.decode(SidewaysMessages.encode(screened.screened(), 5)))
                .usingRecursiveComparison()
                .isEqualTo(screened.screened());
        assertThatThrownBy(() -> SidewaysMessages.decode(
                        stored.toBuilder().setSchemaVersion(Schema.VERSION + 1).build()))
                .isInstanceOf(UnreadableRecordException.class);
    }
}
