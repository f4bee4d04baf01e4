package io.farside.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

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
import java.util.stream.Stream;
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

        TrackState stored = TrackState.parseFrom(TrackMessages.encode(track).toByteArray());
        assertThat(stored.getCourse().hasStart()).isTrue();
        assertThat(TrackMessages.decode(stored)).usingRecursiveComparison().isEqualTo(track);
        assertThat(SidewaysMessages.decode(
                        ScreenState.parseFrom(SidewaysMessages.encode(new SidewaysEngine.Screen(screened.next(), 5))
                                .toByteArray())))
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(new SidewaysEngine.Screen(screened.next(), 5));
        assertThat(SidewaysMessages.decode(SidewaysMessages.encode(screened.screened(), 5)))
                .usingRecursiveComparison()
                .isEqualTo(screened.screened());
        assertThatThrownBy(() -> TrackMessages.decode(
                        stored.toBuilder().setSchemaVersion(Schema.VERSION + 1).build()))
                .isInstanceOf(UnreadableRecordException.class);
    }

    @Test
    void aStreamThatRefinesGoesOnFromItsStoredStateAsIfNothingHadHappened() throws InvalidProtocolBufferException {
        Rig rig = RigOptions.parse(Map.of("sensor", "a@1m+-5cm,b@2m,c@3m", "diffusivity", "1.2m^2/s+-30%"));
        Random random = new Random(1);
        LiveScreen screen = LiveScreen.empty(rig);
        Track kept = Track.empty(rig);
        Track restarted = kept;
        for (int frame = 0; frame < 4; frame++) {
            double[] times = IntStream.range(200 * frame, 200 * frame + 200)
                    .mapToDouble(row -> row / 16.0)
                    .toArray();
            // A wave of angular frequency 1/2 in a deep body of diffusivity 1, and a jump in the second sensor.
            List<double[]> values = Stream.of(0.5, 1.0, 1.5)
                    .map(lag -> Arrays.stream(times)
                            .map(time -> Math.exp(-lag) * Math.sin(time / 2 - lag)
                                    + (lag == 1.0 && time > 42 ? 0.3 : 0)
                                    + 0.002 * random.nextGaussian())
                            .toArray())
                    .toList();
            LiveScreen.Outcome screened = screen.add(rig, new Readings(times, values, 1));
            screen = screened.next();
            kept = kept.add(rig, screened.screened()).next();
            restarted = TrackMessages.decode(TrackState.parseFrom(
                    TrackMessages.encode(restarted.add(rig, screened.screened()).next())
                            .toByteArray()));
        }

        assertThat(restarted).usingRecursiveComparison().isEqualTo(kept);
        assertThat(kept.fit().jumps()).hasSize(1);
        assertThat(rig.at(kept.fit().refinement().orElseThrow().current().mean())
                        .diffusivity())
                .isCloseTo(1, within(0.05));
    }
}
