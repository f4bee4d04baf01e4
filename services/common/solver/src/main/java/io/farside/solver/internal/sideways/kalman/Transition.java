package io.farside.solver.internal.sideways.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/** How the state moves over one step. The modes move exactly, for fluxes that are linear within the step. */
final class Transition {
    private static final double SERIES_BELOW = 1e-4; // Under this exponent, the closed forms cancel
    private static final double FADED = 30; // Decay stops at e to this power, since subnormal numbers are slow

    private final StateSpace space;
    private final double[] decay;
    private final double[][] early;
    private final double[][] late;
    private final double[][] fluxMap;
    private final double[][] noiseMap;
    private final double warming;
    private final List<StateSpace.Shock> shocks = new ArrayList<>();

    /** The step is in the model's unit of time. */
    Transition(StateSpace space, double step) {
        this.space = space;
        decay = new double[space.size];
        Arrays.fill(decay, 1);
        early = new double[space.sources][space.size];
        late = new double[space.sources][space.size];
        for (int mode = 0; mode < space.model.size(); mode++) {
            double x = (space.model.rates()[mode] + space.loss) * step;
            double lost = -Math.expm1(-x);
            double whole = x < SERIES_BELOW ? 1 - x / 2 + x * x / 6 : lost / x;
            double rising = x < SERIES_BELOW ? 0.5 - x / 6 + x * x / 24 : (1 - whole) / x;
            decay[mode] = x > FADED ? 0 : 1 - lost;
            for (int source = 0; source < space.sources; source++) {
                early[source][mode] = space.model.atSource(source)[mode] * step * (whole - rising);
                late[source][mode] = space.model.atSource(source)[mode] * step * rising;
            }
        }
        warming = (1 - decay[0]) * space.ambient / space.surface[0];
        fluxMap = fluxMap(step);
        // Each white noise is one kick, half way through the step.
        double[][] half = fluxMap(step / 2);
        double root = Math.sqrt(step);
        for (int index = 0; index < Prior.ORDERS * space.sources; index++) {
            int order = index % Prior.ORDERS;
            double[] kick = {root * half[0][order], root * half[1][order], root * half[2][order]};
            shocks.add(new StateSpace.Shock(Prior.FRONT + index, space.flux(index / Prior.ORDERS), kick));
        }
        double kept = Math.exp(-Math.min(FADED, step / space.prior.correlation()));
        double fresh = Math.sqrt(1 - kept * kept);
        double passed = (1 - kept * kept) / Math.sqrt(1 + kept * kept);
        noiseMap = new double[][] {{kept, passed}, {0, kept}};
        for (int sensor = 0; space.size > space.lasting && sensor < space.rig.count(); sensor++) {
            shocks.add(new StateSpace.Shock(Prior.correlated(sensor), space.noise(sensor), fresh));
            shocks.add(new StateSpace.Shock(Prior.correlated(sensor) + 1, space.noise(sensor) + 1, fresh));
        }
    }

    private double[][] fluxMap(double time) {
        double damping = space.prior.damping();
        double frequency = space.prior.frequency();
        double fade = Math.exp(-Math.min(FADED, damping * time));
        double cosine = fade * Math.cos(frequency * time);
        double sine = fade * (frequency == 0 ? time : Math.sin(frequency * time) / frequency);
        double pull = frequency * frequency * sine;
        double speed = damping * damping + frequency * frequency;
        boolean brief = speed * time * time < SERIES_BELOW * SERIES_BELOW;
        double bySlope = brief ? time * (1 - damping * time / 2) : (damping * (1 - cosine) + pull) / speed;
        double byBend = brief ? time * time / 2 : (1 - cosine - damping * sine) / speed;
        return new double[][] {{1, bySlope, byBend}, {0, cosine, sine}, {0, -pull, cosine}};
    }

    /** The variances are those of the prior, as weighted for this step. */
    void forward(Moments state, IntToDoubleFunction variances) {
        state.scale(decay);
        state.vector[0] += warming;
        for (int source = 0; source < space.sources; source++) {
            state.spread(space.flux(source), early[source]);
            state.mix(space.flux(source), fluxMap, false);
        }
        mixNoise(state, false);
        for (StateSpace.Shock shock : shocks) {
            state.widen(shock.start(), shock.direction(), variances.applyAsDouble(shock.variance()));
        }
        for (int source = 0; source < space.sources; source++) {
            state.spread(space.flux(source), late[source]);
        }
    }

    /** The transpose of {@link #forward}. The witness sees each shock while the adjoint is at its place. */
    void backward(Moments adjoint, Consumer<StateSpace.Shock> witness) {
        for (int source = 0; source < space.sources; source++) {
            adjoint.gather(space.flux(source), late[source]);
        }
        shocks.forEach(witness);
        mixNoise(adjoint, true);
        for (int source = 0; source < space.sources; source++) {
            adjoint.mix(space.flux(source), fluxMap, true);
            adjoint.gather(space.flux(source), early[source]);
        }
        adjoint.scale(decay);
    }

    private void mixNoise(Moments moments, boolean transposed) {
        for (int start = space.lasting; start < space.size; start += 2) {
            moments.mix(start, noiseMap, transposed);
        }
    }
}
