package io.farside.solver.internal.sideways.body;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A flat wall of one material with an insulated back. If {@code heatedWithin}, heat also enters at the last depth. */
record Slab(double diffusivity, double thickness, boolean heatedWithin) implements Conductor {
    private static final double NARROWEST_RANGE = 30; // Of frequencies. Empirical: a thin wall still gets a gradient
    private static final double SPACING = 1.7; // Empirical: what fits frequencies at this ratio also fits between

    @Override
    public ReducedModel reduce(double[] depths, double shortestTime) {
        double unit = Math.max(depths[0], Math.min(thickness, Math.sqrt(diffusivity * shortestTime)));
        double length = thickness / unit;
        double[] probes = new double[depths.length + 1];
        Arrays.setAll(probes, probe -> probe == 0 ? 0 : depths[probe - 1] / unit);
        double lowest = 1 / (length * length);
        double highest = Math.max(NARROWEST_RANGE * lowest, Math.PI * unit * unit / (diffusivity * shortestTime));
        List<SlabReduction.Response> responses = new ArrayList<>();
        for (double frequency = highest; frequency > lowest / 2; frequency /= SPACING) {
            for (int probe = 0; probe < probes.length; probe++) {
                responses.add(new SlabReduction.Response(0, probe, frequency));
                if (heatedWithin) {
                    responses.add(new SlabReduction.Response(depths.length, probe, frequency));
                }
            }
        }
        return new SlabReduction(length, probes, 0.5 / Math.sqrt(highest)).match(unit, responses);
    }
}
