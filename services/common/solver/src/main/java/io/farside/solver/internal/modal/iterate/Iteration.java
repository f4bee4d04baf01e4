package io.farside.solver.internal.modal.iterate;

import io.farside.solver.internal.modal.frame.FrameModes;
import io.farside.solver.internal.modal.frame.ModalFrame;
import io.farside.solver.internal.modal.frame.WavenumberLimits;
import io.farside.solver.internal.modal.problem.Rule;
import io.farside.solver.internal.modal.settings.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** The second stage: the Kozlov-Maz'ya iterates after 1, 10, 100, ... steps, and their limit. */
public final class Iteration {
    private static final long MOST_STEPS = 1_000_000_000;

    /** Above this many modes only every third decade is kept, to bound the size of the snapshots. */
    private static final int WIDE_BAND = 20_000;

    private Iteration() {}

    public static IteratedFrame iterate(Setup setup, ModalFrame frame, int frames) {
        FrameModes data = new FrameModes(frame);
        WavenumberLimits reach = WavenumberLimits.of(setup, data);

        double[] limit = new double[data.modes().upTo(reach.signal()).size()];
        Arrays.setAll(limit, mode -> data.response(mode).limit(data.primary(mode), data.auxiliary(mode)));
        ModalIterates sweeps = ModalIterates.of(frame, limit, reach);
        int stride = Math.max(sweeps.limit().length, frame.guess().length) > WIDE_BAND ? 1000 : 10;
        List<Iterate> iterates = LongStream.concat(
                        LongStream.iterate(1, steps -> steps <= MOST_STEPS, steps -> steps * stride),
                        setup.tuning().steps().stream().mapToLong(Long::longValue))
                .distinct()
                .sorted()
                .mapToObj(Rule.Steps::plain)
                .map(rule -> new Iterate(
                        rule.steps(), sweeps.coefficients(rule), data.residual(rule, sweeps.limit().length, mode -> 1)))
                .toList();
        return new IteratedFrame(frame, iterates, limit, frames, Optional.empty());
    }
}
