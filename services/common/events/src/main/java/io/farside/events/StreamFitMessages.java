package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import com.google.protobuf.ByteString;
import io.farside.solver.internal.modal.frame.ProjectedFrame;
import io.farside.solver.internal.modal.frame.ProjectedInput;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.learn.ReusedFit;
import io.farside.solver.internal.modal.prior.SpectraFit.NoisePrior;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A frame before its fit, and the fit that stands for a stream, as Protobuf. */
public final class StreamFitMessages {
    private StreamFitMessages() {}

    public static io.farside.events.v1.Observation encode(ProjectedFrame observation) {
        var message = io.farside.events.v1.Observation.newBuilder()
                .setScene(SceneMessages.encode(observation.scene()))
                .setLimit(observation.limit())
                .addAllWarnings(FrameMessages.encodeWarnings(observation.warnings()));
        for (ProjectedInput input : observation.inputs()) {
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

    public static ProjectedFrame decode(io.farside.events.v1.Observation message) {
        List<ProjectedInput> inputs = new ArrayList<>();
        for (var input : message.getInputsList()) {
            var channel = input.getChannel();
            inputs.add(new ProjectedInput(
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
        return new ProjectedFrame(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                inputs,
                FrameMessages.decodeWarnings(message.getWarningsList()));
    }

    public static io.farside.events.v1.Standing encode(ReusedFit standing) {
        var message = io.farside.events.v1.Standing.newBuilder()
                .setScene(SceneMessages.encode(standing.scene()))
                .setLimit(standing.limit())
                .setFits(standing.fits());
        for (ReusedFit.Input input : standing.inputs()) {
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

    public static ReusedFit decode(io.farside.events.v1.Standing message) {
        return new ReusedFit(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                message.getInputsList().stream()
                        .map(input -> new ReusedFit.Input(
                                FrameMessages.decode(input.getSpectra()),
                                BitSet.valueOf(input.getAbsent().toByteArray()),
                                input.getKnownNoise(),
                                array(input.getLevelsList())))
                        .toList(),
                message.hasInflation() ? FrameMessages.decode(message.getInflation()) : null,
                message.getFits());
    }
}
