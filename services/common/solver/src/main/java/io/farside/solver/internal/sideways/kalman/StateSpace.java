package io.farside.solver.internal.sideways.kalman;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.sideways.body.ReducedModel;
import io.farside.solver.internal.sideways.body.Rig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The body, its unknown fluxes and its sensors as one linear system. The state holds the modes, three values for each
 * flux, the sensors' offsets if they can be told, and two values for each sensor's correlated noise if there is any.
 */
final class StateSpace {
    /** Random variation along a direction of the state, of a size that the prior holds at {@code variance}. */
    record Shock(int variance, int start, double... direction) {}

    private static final double FAR = 3; // Empirical: how much more a profile varies across the body than near by
    private static final double SECOND_STAGE = 0.7; // About 1/√2: how the two stages of settled noise correlate

    final Segment segment;
    final Rig rig;
    final ReducedModel model;
    final Prior prior;
    final int sources;
    final int size;
    final int lasting; // The elements before the correlated noise, whose layout does not depend on the prior
    final double[] surface;
    final double[][] sensors;

    StateSpace(Segment segment, Prior prior) {
        this.segment = segment;
        this.prior = prior;
        rig = segment.rig();
        model = segment.model();
        sources = rig.sources();
        lasting = offset(rig.hasOffsets() ? rig.count() : 0);
        size = noise(prior.correlation() > 0 ? rig.count() : 0);
        surface = Arrays.copyOf(model.atSource(0), size);
        sensors = new double[rig.count()][];
        for (int sensor = 0; sensor < sensors.length; sensor++) {
            sensors[sensor] = Arrays.copyOf(model.atSensor(sensor), size);
            if (rig.hasOffsets()) {
                sensors[sensor][offset(sensor)] = 1;
            }
            if (size > lasting) {
                sensors[sensor][noise(sensor)] = 1;
            }
        }
    }

    int flux(int source) {
        return model.size() + Prior.ORDERS * source;
    }

    int offset(int sensor) {
        return flux(sources) + sensor;
    }

    int noise(int sensor) {
        return lasting + 2 * sensor;
    }

    /** The rows that give what {@link SmootherOutput#means} lists. */
    double[][] outputs() {
        double[][] rows = new double[SmootherOutput.MISFIT + rig.count()][size];
        rows[SmootherOutput.TEMPERATURE] = surface;
        IntStream.range(0, sources).forEach(source -> rows[SmootherOutput.FLUX + source][flux(source)] = 1);
        IntStream.range(0, size > lasting ? rig.count() : 0)
                .forEach(sensor -> rows[SmootherOutput.MISFIT + sensor][noise(sensor)] = 1);
        return rows;
    }

    /** The state of a body that is at one temperature throughout. */
    double[] uniform() {
        double[] state = new double[size];
        state[0] = 1 / surface[0];
        return state;
    }

    /** The ways in which an unknown state can differ from a uniform one. */
    List<Shock> unknownState() {
        List<Shock> shocks = unknownNoise();
        double near = Math.max(1, 2 * rig.deepest() / model.unit());
        double far = Math.max(
                near, rig.thickness().map(whole -> whole / model.unit() / 2).orElse(2 * near));
        for (int mode = 1; mode < model.size(); mode++) {
            double amplitude = Math.hypot(bumpiness(mode, near), FAR * bumpiness(mode, far));
            shocks.add(new Shock(Prior.START_PROFILE, mode, amplitude));
        }
        double speed = Math.hypot(prior.damping(), prior.frequency());
        double settled = 1 / Math.sqrt(4 * prior.damping());
        for (int source = 0; source < sources; source++) {
            int first = Prior.FRONT + Prior.ORDERS * source;
            shocks.add(new Shock(Prior.START_FLUX, flux(source), 1));
            shocks.add(new Shock(first + 1, flux(source) + 1, settled));
            shocks.add(new Shock(first + 2, flux(source) + 1, settled / speed));
            shocks.add(new Shock(first + 2, flux(source) + 2, settled));
        }
        // One sensor cannot tell a deep body's standing gradient from its level, so there it is taken to have none.
        if (rig.count() > 1) {
            shocks.add(new Shock(Prior.START_STEADY, 0, steadyFlow()));
        } else if (rig.thickness().isPresent() || rig.loss() > 0) {
            // With a variance of its own, a steady flow could explain one sensor alone, and hide the doubt behind it.
            shocks.add(new Shock(Prior.START_PROFILE, 0, Dense.scaled(steadyFlow(), 1 / far)));
        }
        for (int sensor = 0; rig.hasOffsets() && sensor < rig.count(); sensor++) {
            shocks.add(new Shock(Prior.OFFSET, offset(sensor), 1));
        }
        return shocks;
    }

    /** A mode's share of a smooth random profile that varies by 1 over this length (Matérn's, of order 3/2). */
    private double bumpiness(int mode, double length) {
        return 2 * Math.sqrt(length) / (1 + model.rates()[mode] * length * length);
    }

    List<Shock> unknownNoise() {
        List<Shock> shocks = new ArrayList<>();
        for (int sensor = 0; size > lasting && sensor < rig.count(); sensor++) {
            shocks.add(new Shock(Prior.correlated(sensor), noise(sensor), 1));
            shocks.add(new Shock(Prior.correlated(sensor) + 1, noise(sensor), SECOND_STAGE));
            shocks.add(new Shock(Prior.correlated(sensor) + 1, noise(sensor), SECOND_STAGE, 1));
        }
        return shocks;
    }

    /** A unit flux that has long entered at the surface, and left by a measured back, less its level at the surface. */
    private double[] steadyFlow() {
        double[] state = new double[size];
        for (int source = 0; source < sources; source++) {
            double sign = source == 0 ? 1 : -1;
            state[flux(source)] = sign;
            for (int mode = 1; mode < model.size(); mode++) {
                state[mode] += sign * model.atSource(source)[mode] / (model.rates()[mode] + segment.loss());
            }
        }
        Dense.addScaled(state, -Dense.dot(state, surface), uniform());
        return state;
    }
}
