package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import com.google.protobuf.ByteString;
import io.farside.events.v1.Memory;
import io.farside.events.v1.Standing;
import io.farside.solver.ShapeStore;
import io.farside.solver.internal.modal.gaps.Inflation;
import io.farside.solver.internal.modal.gaps.Weights;
import io.farside.solver.internal.modal.learn.ReusedFit;
import io.farside.solver.internal.modal.learn.RunningMean;
import io.farside.solver.internal.modal.learn.StreamMemory;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** What a stream of fields has learned, as Protobuf. */
final class MemoryMessages {
    private MemoryMessages() {}

    static Standing encode(ReusedFit standing) {
        var message = Standing.newBuilder()
                .setScene(SceneMessages.encode(standing.scene()))
                .setLimit(standing.maxWavenumber())
                .setFits(standing.fits());
        for (ReusedFit.Input input : standing.inputs()) {
            message.addInputsBuilder()
                    .setSpectra(FrameMessages.encode(input.spectra()))
                    .setAbsent(ByteString.copyFrom(input.absent().toByteArray()))
                    .addAllWeights(list(input.weights().values()))
                    .setKnownNoise(input.known())
                    .addAllLevels(list(input.levels()));
        }
        Inflation inflation = standing.inflation();
        if (inflation != null) {
            message.setInflation(FrameMessages.encode(inflation));
        }
        return message.build();
    }

    static ReusedFit decode(Standing message, ShapeStore shapes) {
        return new ReusedFit(
                SceneMessages.decode(message.getScene(), shapes),
                message.getLimit(),
                message.getInputsList().stream()
                        .map(input -> new ReusedFit.Input(
                                FrameMessages.decode(input.getSpectra()),
                                BitSet.valueOf(input.getAbsent().toByteArray()),
                                Weights.of(array(input.getWeightsList())),
                                input.getKnownNoise(),
                                array(input.getLevelsList())))
                        .toList(),
                message.hasInflation() ? FrameMessages.decode(message.getInflation()) : null,
                message.getFits());
    }

    static Memory encode(StreamMemory memory) {
        var message = Memory.newBuilder()
                .setScene(SceneMessages.encode(memory.scene()))
                .setLimit(memory.maxWavenumber())
                .addAllPooled(
                        memory.pooled().stream().map(FrameMessages::encode).toList())
                .setPooledFrames(memory.pooledFrames());
        ReusedFit standing = memory.standing();
        if (standing != null) {
            message.setStanding(encode(standing));
        }
        for (RunningMean mean : memory.means()) {
            var encoded =
                    message.addMeansBuilder().setFrames(mean.frames()).addAllCovariances(list(mean.covariances()));
            for (RunningMean.Input input : mean.inputs()) {
                encoded.addInputsBuilder()
                        .addAllCoefficients(list(input.coefficients()))
                        .addAllPlane(list(input.plane()))
                        .addAllScattered(list(input.scattered().orElse(new double[0])));
            }
        }
        return message.build();
    }

    static StreamMemory decode(Memory message, ShapeStore shapes) {
        return new StreamMemory(
                SceneMessages.decode(message.getScene(), shapes),
                message.getLimit(),
                IntStream.range(0, message.getMeansCount())
                        .mapToObj(place -> decodeMean(message, place))
                        .toList(),
                message.getPooledList().stream().map(FrameMessages::decode).toList(),
                message.getPooledFrames(),
                message.hasStanding() ? decode(message.getStanding(), shapes) : null);
    }

    private static RunningMean decodeMean(Memory memory, int place) {
        var message = memory.getMeans(place);
        double[] covariances = array(message.getCovariancesList());
        double[] weights = array(message.getWeightsList());
        if (covariances.length == 0) {
            covariances = new double[place + 1];
            Arrays.setAll(
                    covariances,
                    other -> Dense.dot(
                            weights, Arrays.copyOf(array(memory.getMeans(other).getWeightsList()), weights.length)));
        }
        return new RunningMean(
                message.getInputsList().stream()
                        .map(input -> new RunningMean.Input(
                                array(input.getCoefficientsList()),
                                array(input.getPlaneList()),
                                Doubles.unlessEmpty(input.getScatteredList())))
                        .toList(),
                Math.max(message.getFrames(), weights.length),
                covariances);
    }
}
