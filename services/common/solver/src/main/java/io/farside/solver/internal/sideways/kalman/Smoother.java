package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One Kalman filter pass over a stretch, and the smoothing pass back. The smoother is de Jong's, which inverts no
 * matrix, and whose r and N also give the likelihood's slope in every variance.
 */
public final class Smoother {
    /** In spans. Wider would cost digits and say no more. */
    private static final double UNKNOWN_LEVEL = 3;

    private final Segment stretch;
    private final StateSpace space;
    private final double[][] weights;
    private final Transition[] transitions;
    private final double[][][] gains;
    private final double[][] innovations;
    private final double[][] spreads;
    private final double[][] outputs;
    private final double[][][] outputCovariances;
    private final SmootherOutput pass;
    private final List<StateSpace.Shock> unknownState;

    private Smoother(Segment stretch, Prior prior, double[][] weights, boolean withEstimates) {
        this.stretch = stretch;
        this.weights = weights;
        space = new StateSpace(stretch.rig(), stretch.slab(), prior, stretch.ambient());
        int steps = stretch.steps().size();
        int sensors = space.sensors.length;
        transitions = new Transition[steps];
        gains = new double[sensors][steps][];
        innovations = new double[sensors][steps];
        spreads = new double[sensors][steps];
        double[] flux = new double[space.size];
        flux[space.flux(0)] = 1;
        outputs = withEstimates ? new double[][] {space.surface, flux} : new double[0][];
        outputCovariances = new double[outputs.length][steps][];
        pass = new SmootherOutput(prior, weights, steps, sensors);
        unknownState = space.unknownState();
    }

    /** {@code weights} multiply each flux's variances at each step; none leaves them as they are. */
    static SmootherOutput score(Segment stretch, Prior prior, double[][] weights) {
        return new Smoother(stretch, prior, weights, false).run(-1);
    }

    /** Also estimates the surface, and leaves a checkpoint after the given step. */
    public static SmootherOutput estimate(Segment stretch, Prior prior, double[][] weights, int checkpoint) {
        return new Smoother(stretch, prior, weights, true).run(checkpoint);
    }

    private SmootherOutput run(int checkpoint) {
        filter(checkpoint);
        smooth();
        return pass;
    }

    private double variance(int index, int step) {
        return space.prior.variances()[index]
                * (index / Prior.ORDERS < weights.length ? weights[index / Prior.ORDERS][step] : 1);
    }

    private void filter(int checkpoint) {
        Moments state = new Moments(space.size);
        Checkpoint start = stretch.start();
        if (start != null) {
            System.arraycopy(start.mean(), 0, state.vector, 0, space.lasting);
            for (int i = 0; i < space.lasting; i++) {
                System.arraycopy(start.covariance()[i], 0, state.matrix[i], 0, space.lasting);
            }
            widen(state, space.unknownNoise());
        }
        // Even sampling needs one transition, whatever rounding has done to its times.
        Map<Float, Transition> known = new HashMap<>();
        for (int step = 0; step < transitions.length; step++) {
            int now = step;
            if (stretch.restartsAt(step)) {
                restart(state, step);
            } else {
                transitions[step] =
                        known.computeIfAbsent((float) stretch.before(step), time -> new Transition(space, time));
                transitions[step].forward(state, index -> variance(index, now));
            }
            for (int sensor = 0; sensor < gains.length; sensor++) {
                observe(state, sensor, step);
            }
            for (int output = 0; output < outputs.length; output++) {
                double[] covariance = new double[space.size];
                Vectors.multiply(state.matrix, outputs[output], covariance);
                outputCovariances[output][step] = covariance;
                pass.means[output][step] = Vectors.dot(outputs[output], state.vector);
            }
            if (step == checkpoint) {
                pass.checkpoint = checkpoint(state, step);
            }
        }
        if (space.rig.redundant()) {
            System.arraycopy(state.vector, space.offset(0), pass.offsets, 0, gains.length);
        }
    }

    private Checkpoint checkpoint(Moments state, int step) {
        double[][] covariance = new double[space.lasting][];
        Arrays.setAll(covariance, row -> Arrays.copyOf(state.matrix[row], space.lasting));
        return new Checkpoint(stretch.steps().times()[step], Arrays.copyOf(state.vector, space.lasting), covariance);
    }

    private void restart(Moments state, int step) {
        state.clear();
        Vectors.add(state.vector, stretch.steps().firstValueFrom(step), space.uniform());
        state.widen(0, space.uniform(), Math.pow(UNKNOWN_LEVEL * stretch.span(), 2));

        widen(state, unknownState);
    }

    private void widen(Moments state, List<StateSpace.Shock> shocks) {
        for (StateSpace.Shock shock : shocks) {
            state.widen(shock.start(), shock.direction(), space.prior.variances()[shock.variance()]);
        }
    }

    private double noise(int sensor, int step) {
        return space.prior.variances()[Prior.white(sensor)] / stretch.steps().counts()[sensor][step];
    }

    private void observe(Moments state, int sensor, int step) {
        double value = stretch.steps().values()[sensor][step];
        if (Double.isNaN(value)) {
            return;
        }
        double[] row = space.sensors[sensor];
        double[] gain = new double[space.size];
        Vectors.multiply(state.matrix, row, gain);
        double spread = Math.max(0, Vectors.dot(row, gain)) + noise(sensor, step);
        double innovation = value - Vectors.dot(row, state.vector);
        Vectors.scale(gain, 1 / Math.sqrt(spread));
        for (int i = 0; i < gain.length; i++) {
            Vectors.add(state.matrix[i], -gain[i], gain);
        }
        Vectors.scale(gain, 1 / Math.sqrt(spread));
        Vectors.add(state.vector, innovation, gain);
        gains[sensor][step] = gain;
        innovations[sensor][step] = innovation;
        spreads[sensor][step] = spread;
        pass.surprises[sensor][step] = innovation / Math.sqrt(spread);
        pass.likelihood -= (Math.log(spread) + innovation * innovation / spread) / 2;
    }

    private void smooth() {
        Moments adjoint = new Moments(space.size);
        double[] work = new double[space.size];
        for (int step = transitions.length - 1; step >= 0; step--) {
            int now = step;
            for (int output = 0; output < outputs.length; output++) {
                double[] covariance = outputCovariances[output][step];
                Vectors.multiply(adjoint.matrix, covariance, work);
                double filtered = Vectors.dot(outputs[output], covariance);
                pass.means[output][step] += Vectors.dot(covariance, adjoint.vector);
                // The difference has lost its digits long before it is this small.
                pass.variances[output][step] =
                        Math.max(filtered - Vectors.dot(covariance, work), 1e-8 * Math.abs(filtered));
            }
            for (int sensor = gains.length - 1; sensor >= 0; sensor--) {
                if (spreads[sensor][step] > 0) {
                    unobserve(adjoint, sensor, step, work);
                }
            }
            if (stretch.restartsAt(step)) {
                unknownState.forEach(shock -> tally(adjoint, shock, -1));
                adjoint.clear();
            } else {
                transitions[step].backward(adjoint, shock -> tally(adjoint, shock, now));
            }
        }
    }

    private void unobserve(Moments adjoint, int sensor, int step, double[] work) {
        double[] gain = gains[sensor][step];
        double[] row = space.sensors[sensor];
        Vectors.multiply(adjoint.matrix, gain, work);
        double pull = innovations[sensor][step] / spreads[sensor][step] - Vectors.dot(gain, adjoint.vector);
        double precision = 1 / spreads[sensor][step] + Math.max(0, Vectors.dot(gain, work));
        Vectors.add(adjoint.vector, pull, row);
        Vectors.scale(work, -1);
        Vectors.add(work, precision / 2, row);
        Vectors.addSymmetric(adjoint.matrix, row, work);
        double noise = noise(sensor, step);
        pass.found[Prior.white(sensor)] += noise * pull * pull;
        pass.expected[Prior.white(sensor)] += noise * precision;
        pass.strays[sensor][step] = pull / Math.sqrt(precision);
    }

    /** A negative step is for the unknown state. */
    private void tally(Moments adjoint, StateSpace.Shock shock, int step) {
        int index = shock.variance();
        double variance = step < 0 ? space.prior.variances()[index] : variance(index, step);
        double pull = adjoint.vectorAlong(shock.start(), shock.direction());
        double found = variance * pull * pull;
        double expected = Math.max(0, variance * adjoint.matrixAlong(shock.start(), shock.direction()));
        pass.found[index] += found;
        pass.expected[index] += expected;
        if (step >= 0 && index < Prior.START_FLUX) {
            pass.foundAt[index / Prior.ORDERS][step] += found;
            pass.expectedAt[index / Prior.ORDERS][step] += expected;
        }
    }
}
