package io.farside.solver.internal.sideways.kalman;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one run of the {@link Smoother} found. It fills this in, and everything else only reads it. */
public final class SmootherOutput {
    public static final int TEMPERATURE = 0;
    public static final int FLUX = 1; // At the surface, and then behind a measured back
    static final int MISFIT = 3; // The first sensor's correlated error, and then the others'

    public final Prior prior;
    public final double[][] weights;
    public final double[] found; // For each variance, the squared shocks that the data calls for, in units of it
    final double[] expected; // What they would be if it were right, which is also how many values the data fixes
    final double[][] foundAt; // The same two for each unknown flux, the surface's first, step by step
    public final double[][] expectedAt;
    final double[][] surprises; // Each reading's distance from what the earlier ones predict, in standard deviations
    public final double[][] strays; // and from what all the others predict
    public final double[][] means;
    public final double[][] variances; // Of the first two
    final Map<Integer, double[]> starts = new HashMap<>(); // The modes at the first step and at each restart
    public final double[] offsets;
    double likelihood; // Its logarithm, less a constant
    public @Nullable Checkpoint checkpoint;

    SmootherOutput(Prior prior, double[][] weights, int steps, int sensors, int outputs) {
        this.prior = prior;
        this.weights = weights;
        found = new double[Prior.size(sensors)];
        expected = new double[found.length];
        foundAt = new double[2][steps];
        expectedAt = new double[foundAt.length][steps];
        surprises = new double[sensors][steps];
        strays = new double[sensors][steps];
        means = new double[outputs][steps];
        variances = new double[2][steps];
        offsets = new double[sensors];
    }
}
