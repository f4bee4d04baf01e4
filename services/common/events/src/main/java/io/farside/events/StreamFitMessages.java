package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import com.google.protobuf.ByteString;
import io.farside.solver.internal.fit.SpectraFit.NoisePrior;
import io.farside.solver.internal.stage.Measured;
import io.farside.solver.internal.stage.Observation;
import io.farside.solver.internal.stage.Standing;
import io.farside.solver.internal.window.Inflation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A frame before its fit, and the fit that stands for a stream, as Protobuf. */
public final class StreamFitMessages {
    private StreamFitMessages() {}

    public static io.farside.events.v1.Observation encode(Observation observation) {
        var message = io.farside.events.v1.Observation.newBuilder()
                .setScene(SceneMessages.encode(observation.scene()))
                .setLimit(observation.limit())
                .addAllWarnings(FrameMessages.encodeWarnings(observation.warnings()));
        for (Measured input : observation.inputs()) {
            message.addInputsBuilder()
                    .setChannel(FrameMessages.encode(input.name(), input.quality(), input.plane(), input.absent())
                            .addAllCoefficients(list(input.projected()))
                            .addAllScattered(list(input.samples()))
                            .setRestEnergy(input.energy()))
                    .setLeastNoise(input.prior().floor())
                    .setStatedNoise(input.prior().stated())
                    .setGridded(input.prior().gridded())
                    .setShapedNoise(input.prior().shaped());
        }
        return message.build();
    }

    public static Observation decode(io.farside.events.v1.Observation message) {
        List<Measured> inputs = new ArrayList<>();
        for (var input : message.getInputsList()) {
            var channel = input.getChannel();
            inputs.add(new Measured(
                    channel.getName(),
                    FrameMessages.quality(channel),
                    new NoisePrior(
                            input.getLeastNoise(), input.getStatedNoise(), input.getGridded(), input.getShapedNoise()),
                    array(channel.getPlaneList()),
                    BitSet.valueOf(channel.getAbsent().toByteArray()),
                    array(channel.getScatteredList()),
                    array(channel.getCoefficientsList()),
                    channel.getRestEnergy()));
        }
        return new Observation(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                inputs,
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }

    public static io.farside.events.v1.Standing encode(Standing standing) {
        var message = io.farside.events.v1.Standing.newBuilder()
                .setScene(SceneMessages.encode(standing.scene()))
                .setLimit(standing.limit())
                .setFits(standing.fits());
        for (Standing.Input input : standing.inputs()) {
            message.addInputsBuilder()
                    .setSpectra(FrameMessages.encode(input.spectra()))
                    .setAbsent(ByteString.copyFrom(input.absent().toByteArray()))
                    .setKnownNoise(input.known())
                    .addAllLevels(list(input.levels()));
        }
        Inflation inflation = standing.inflation();
        if (inflation != null) {
            message.setInflation(FrameMessages.encode(inflation));
        }
        return message.build();
    }

    public static Standing decode(io.farside.events.v1.Standing message) {
        return new Standing(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                message.getInputsList().stream()
                        .map(input -> new Standing.Input(
                                FrameMessages.decode(input.getSpectra()),
                                BitSet.valueOf(input.getAbsent().toByteArray()),
                                input.getKnownNoise(),
                                array(input.getLevelsList())))
                        .toList(),
                message.hasInflation() ? FrameMessages.decode(message.getInflation()) : null,
                message.getFits());
    }
}
