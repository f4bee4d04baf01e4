package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.sideways.body.ReducedModel;
import java.util.Arrays;

/** How the body's modes move over one step: exactly, for fluxes that are linear within it. */
final class Conduction {
    static final double SERIES_BELOW = 1e-4; // Under this exponent, the closed forms cancel
    static final double FADED = 30; // Decay stops at e to this power, since subnormal numbers are slow

    final double[] decay; // These cover a whole state, and leave alone what follows the modes
    final double[][] early; // What each source's flux at the step's start adds
    final double[][] late; // and at its end
    final double warming; // What the surroundings add to the uniform mode

    /** The step is in the model's unit of time. */
    Conduction(Segment segment, double step, int size) {
        ReducedModel model = segment.model();
        int sources = segment.rig().sources();
        double loss = segment.loss();
        decay = new double[size];
        Arrays.fill(decay, 1);
        early = new double[sources][size];
        late = new double[sources][size];
        for (int mode = 0; mode < model.size(); mode++) {
            double x = (model.rates()[mode] + loss) * step;
            double lost = -Math.expm1(-x);
            double whole = x < SERIES_BELOW ? 1 - x / 2 + x * x / 6 : lost / x;
            double rising = x < SERIES_BELOW ? 0.5 - x / 6 + x * x / 24 : (1 - whole) / x;
            decay[mode] = x > FADED ? 0 : 1 - lost;
            for (int source = 0; source < sources; source++) {
                early[source][mode] = model.atSource(source)[mode] * step * (whole - rising);
                late[source][mode] = model.atSource(source)[mode] * step * rising;
            }
        }
        warming = (1 - decay[0]) * segment.ambient() / model.atSource(0)[0];
    }
}
