package io.farside.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The field that minimises ½‖gain·modes − data‖² + weight·Σ|∇u|, by the alternating direction method of multipliers.
 * Each solve starts where the last one ended.
 */
final class TotalVariation {
    private static final int STEPS = 100; // For each weight
    private static final double WEIGHT_STEP = 2; // The error is flat near its least
    private static final int MOST_WEIGHTS = 20; // In each direction
    private static final double LEAST_GAIN = 0.998; // The search goes on while the error falls to this share

    /** With this factor on the difference to a fixed wall, the modes are those of the second differences. */
    private static final double TO_WALL = Math.sqrt(2);

    /** One part of a cell's gradient: own·u[cell] − u[next], where a wall has no next. */
    private record Difference(int cell, double own, int next) {
        double of(double[] field) {
            return own * field[cell] - (next < 0 ? 0 : field[next]);
        }
    }

    private final Cells cells;
    private final double[] gains;
    private final double[] data;
    private final double threshold;
    private final Difference[] differences;
    private final double[] shrunk;
    private final double[] multipliers;

    /** @param threshold a typical difference between neighbours, which only sets how fast the steps converge */
    TotalVariation(Cells cells, double[] gains, double[] data, double threshold) {
        this.cells = cells;
        this.gains = gains;
        this.data = data;
        this.threshold = threshold;
        List<Difference> all = new ArrayList<>();
        int stride = cells.size();
        for (int count : cells.shape()) {
            stride /= count;
            for (int i = 0; i < data.length; i++) {
                int along = i / stride % count;
                if (along < count - 1) {
                    all.add(new Difference(i, 1, i + stride));
                }
                if (cells.fixed() && (along == 0 || along == count - 1)) {
                    all.add(new Difference(i, TO_WALL, -1));
                }
            }
        }
        differences = all.toArray(Difference[]::new);
        shrunk = new double[differences.length];
        multipliers = new double[differences.length];
    }

    /** The least error over weights, searched both ways from the one that a Laplace prior on the truth's slopes gives. */
    static double tunedError(Trial trial) {
        double slope =
                Arrays.stream(trial.cells().slopes(trial.truth())).average().orElseThrow() + 1e-12;
        double start = trial.noiseEnergy() / trial.truth().length / slope;
        TotalVariation solver = new TotalVariation(trial.cells(), trial.gains(), trial.data(), 4 * slope);
        double least = trial.error(solver.solve(start, 2 * STEPS));
        for (double factor : new double[] {WEIGHT_STEP, 1 / WEIGHT_STEP}) {
            boolean falling = true;
            for (int step = 1; falling && step <= MOST_WEIGHTS; step++) {
                double error = trial.error(solver.solve(start * Math.pow(factor, step), STEPS));
                falling = error < LEAST_GAIN * least;
                least = Math.min(least, error);
            }
        }
        return least;
    }

    double[] solve(double weight, int steps) {
        double penalty = weight / threshold;
        double[] second = cells.secondDifferences();
        double[] field = {};
        for (int step = 0; step < steps; step++) {
            double[] modes = cells.toModes(pull());
            Arrays.setAll(
                    modes,
                    i -> (gains[i] * data[i] + penalty * modes[i]) / (gains[i] * gains[i] + penalty * second[i]));
            field = cells.toField(modes);
            shrink(field);
        }
        return field;
    }

    /** The transposed differences of the gradient that the field is drawn towards. */
    private double[] pull() {
        double[] pull = new double[data.length];
        for (int i = 0; i < differences.length; i++) {
            Difference difference = differences[i];
            pull[difference.cell()] += difference.own() * (shrunk[i] - multipliers[i]);
            if (difference.next() >= 0) {
                pull[difference.next()] -= shrunk[i] - multipliers[i];
            }
        }
        return pull;
    }

    private void shrink(double[] field) {
        double[] kept = new double[field.length];
        for (int i = 0; i < differences.length; i++) {
            multipliers[i] += differences[i].of(field);
            kept[differences[i].cell()] += multipliers[i] * multipliers[i];
        }
        Arrays.setAll(kept, cell -> Math.max(0, 1 - threshold / Math.sqrt(kept[cell])));
        for (int i = 0; i < differences.length; i++) {
            shrunk[i] = kept[differences[i].cell()] * multipliers[i];
            multipliers[i] -= shrunk[i];
        }
    }
}
