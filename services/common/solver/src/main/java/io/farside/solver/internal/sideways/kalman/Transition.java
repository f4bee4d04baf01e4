package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/** How the state moves over one step. */
final class Transition {

    private final StateSpace space;
    private final Conduction body;
    private final double[][] fluxMap;
    private final double[][] noiseMap;

    private final List<StateSpace.Shock> shocks = new ArrayList<>();

    /** The step is in the model's unit of time. */
    Transition(StateSpace space, double step) {
        this.space = space;
        body = new Conduction(space.segment, step, space.size);
        fluxMap = fluxMap(step);
        // Each white noise is one kick, half way through the step.
        double[][] half = fluxMap(step / 2);
        double root = Math.sqrt(step);
        for (int index = 0; index < Prior.ORDERS * space.sources; index++) {
            int order = index % Prior.ORDERS;
            double[] kick = {root * half[0][order], root * half[1][order], root * half[2][order]};
            shocks.add(new StateSpace.Shock(Prior.FRONT + index, space.flux(index / Prior.ORDERS), kick));
        }
        double kept = Math.exp(-Math.min(Conduction.FADED, step / space.prior.correlation()));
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
        double fade = Math.exp(-Math.min(Conduction.FADED, damping * time));
        double cosine = fade * Math.cos(frequency * time);
        double sine = fade * (frequency == 0 ? time : Math.sin(frequency * time) / frequency);
        double pull = frequency * frequency * sine;
        double speed = damping * damping + frequency * frequency;
        boolean brief = speed * time * time < Conduction.SERIES_BELOW * Conduction.SERIES_BELOW;
        double bySlope = brief ? time * (1 - damping * time / 2) : (damping * (1 - cosine) + pull) / speed;
        double byBend = brief ? time * time / 2 : (1 - cosine - damping * sine) / speed;
        return new double[][] {{1, bySlope, byBend}, {0, cosine, sine}, {0, -pull, cosine}};
    }

    /** The variances are those of the prior, as weighted for this step. */
    void forward(Moments state, IntToDoubleFunction variances) {
        state.scale(body.decay);
        state.vector[0] += body.warming;
        for (int source = 0; source < space.sources; source++) {
            state.spread(space.flux(source), body.early[source]);
            state.mix(space.flux(source), fluxMap, false);
        }
        mixNoise(state, false);
        for (StateSpace.Shock shock : shocks) {
            state.widen(shock.start(), shock.direction(), variances.applyAsDouble(shock.variance()));
        }
        for (int source = 0; source < space.sources; source++) {
            state.spread(space.flux(source), body.late[source]);
        }
    }

    /** The transpose of {@link #forward}. The witness sees each shock while the adjoint is at its place. */
    void backward(Moments adjoint, Consumer<StateSpace.Shock> witness) {
        for (int source = 0; source < space.sources; source++) {
            adjoint.gather(space.flux(source), body.late[source]);
        }
        shocks.forEach(witness);
        mixNoise(adjoint, true);
        for (int source = 0; source < space.sources; source++) {
            adjoint.mix(space.flux(source), fluxMap, true);
            adjoint.gather(space.flux(source), body.early[source]);
        }
        adjoint.scale(body.decay);
    }

    /** What {@link #forward} does to a difference between two means. */
    void forward(double[] mean, double[] work) {
        Dense.multiply(mean, mean.length, body.decay);
        for (int source = 0; source < space.sources; source++) {
            int flux = space.flux(source);
            Dense.addScaled(mean, mean[flux], body.early[source]);
            Moments.mix(mean, flux, fluxMap, false, work);
            Dense.addScaled(mean, mean[flux], body.late[source]);
        }
        for (int start = space.lasting; start < space.size; start += 2) {
            Moments.mix(mean, start, noiseMap, false, work);
        }
    }

    /** Its transpose. */
    void backward(double[] adjoint, double[] work) {
        for (int start = space.lasting; start < space.size; start += 2) {
            Moments.mix(adjoint, start, noiseMap, true, work);
        }
        for (int source = 0; source < space.sources; source++) {
            int flux = space.flux(source);
            adjoint[flux] += Dense.dot(body.late[source], adjoint);
            Moments.mix(adjoint, flux, fluxMap, true, work);
            adjoint[flux] += Dense.dot(body.early[source], adjoint);
        }
        Dense.multiply(adjoint, adjoint.length, body.decay);
    }

    private void mixNoise(Moments moments, boolean transposed) {
        for (int start = space.lasting; start < space.size; start += 2) {
            moments.mix(start, noiseMap, transposed);
        }
    }
}
