package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.solver.Memory;
import io.farside.solver.ShapeStore;
import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshots;
import io.farside.solver.Solution;
import io.farside.solver.internal.modal.iterate.Iterate;
import io.farside.solver.internal.modal.learn.ReusedFit;
import io.farside.solver.internal.modal.learn.RunningMean;
import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Maps what the solver's stages exchange to and from Protobuf, bit for bit. */
public final class SolverMessages {
    private SolverMessages() {}

    /** Says where this process finds the modes of shapes, which messages name but do not hold. */
    public static void findShapesIn(ShapeStore store) {
        SceneMessages.findShapesIn(store);
    }

    public static io.farside.events.v1.SmoothedFrame encode(SmoothedFrame frame) {
        return FrameMessages.encode(frame);
    }

    public static io.farside.events.v1.Snapshots encode(Snapshots snapshots) {
        var message = io.farside.events.v1.Snapshots.newBuilder()
                .setFrame(encode(snapshots.frame()))
                .addAllLimit(list(snapshots.limit()));
        for (Iterate iterate : snapshots.iterates()) {
            message.addIteratesBuilder()
                    .setSteps(iterate.steps())
                    .addAllCoefficients(list(iterate.coefficients()))
                    .setResidual(iterate.residual());
        }
        return message.build();
    }

    public static io.farside.events.v1.Solution encode(Solution solution) {
        return SolutionMessages.encode(solution);
    }

    public static io.farside.events.v1.Memory encode(Memory memory) {
        var message = io.farside.events.v1.Memory.newBuilder()
                .setScene(SceneMessages.encode(memory.scene()))
                .setLimit(memory.limit())
                .addAllPooled(
                        memory.pooled().stream().map(FrameMessages::encode).toList())
                .setPooledFrames(memory.pooledFrames());
        ReusedFit standing = memory.standing();
        if (standing != null) {
            message.setStanding(StreamFitMessages.encode(standing));
        }
        for (RunningMean mean : memory.means()) {
            var encoded =
                    message.addMeansBuilder().setFrames(mean.frames()).addAllCovariances(list(mean.covariances()));
            for (RunningMean.Input input : mean.inputs()) {
                encoded.addInputsBuilder()
                        .addAllCoefficients(list(input.coefficients()))
                        .addAllPlane(list(input.plane()))
                        .addAllScattered(list(input.scattered()));
            }
        }
        return message.build();
    }

    public static Memory decode(io.farside.events.v1.Memory message) {
        return new Memory(
                SceneMessages.decode(message.getScene()),
                message.getLimit(),
                IntStream.range(0, message.getMeansCount())
                        .mapToObj(place -> decodeMean(message, place))
                        .toList(),
                message.getPooledList().stream().map(FrameMessages::decode).toList(),
                message.getPooledFrames(),
                message.hasStanding() ? StreamFitMessages.decode(message.getStanding()) : null);
    }

    private static RunningMean decodeMean(io.farside.events.v1.Memory memory, int place) {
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
                                array(input.getScatteredList())))
                        .toList(),
                Math.max(message.getFrames(), weights.length),
                covariances);
    }

    public static SmoothedFrame decode(io.farside.events.v1.SmoothedFrame message) {
        return FrameMessages.decode(message);
    }

    public static Snapshots decode(io.farside.events.v1.Snapshots message) {
        return new Snapshots(
                decode(message.getFrame()),
                message.getIteratesList().stream()
                        .map(i -> new Iterate(i.getSteps(), array(i.getCoefficientsList()), i.getResidual()))
                        .toList(),
                array(message.getLimitList()));
    }

    public static Solution decode(io.farside.events.v1.Solution message) {
        return SolutionMessages.decode(message);
    }
}
