package io.farside.events;

import static io.farside.events.Doubles.array;
import static io.farside.events.Doubles.list;

import io.farside.solver.SmoothedFrame;
import io.farside.solver.Snapshots;
import io.farside.solver.Solution;
import io.farside.solver.internal.stage.Iterate;

/** Maps what the solver's stages exchange to and from Protobuf, bit for bit. */
public final class SolverMessages {
    private SolverMessages() {}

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
