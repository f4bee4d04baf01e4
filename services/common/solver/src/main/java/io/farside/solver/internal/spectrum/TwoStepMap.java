package io.farside.solver.internal.spectrum;

import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernel.Rows;
import io.farside.solver.internal.numeric.PackedMatrix;
import io.farside.solver.internal.numeric.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The wide-band path for many lines: one step of Cooley and Tukey's factoring, with a small matrix for each half.
 *
 * <p>Cut the axis's N intervals into A runs of B. At sample b of run a, a mode of q quarter waves has the phase
 * ψ(q, b) + πqa/2A. The second term takes only about A different forms, so the first step sums over the runs with their
 * cosines and sines, and the second sums over b for each mode. That is about A + 2B multiplications a sample, not N/2.
 */
final class TwoStepMap implements AxisMap {
    private static final Scratch PADDED = new Scratch();
    private static final Scratch BY_RUN = new Scratch();
    private static final Scratch BY_CLASS = new Scratch();
    private static final Scratch BY_MODE = new Scratch();

    /** The modes that share the first step's two sums. They start at {@code slot} of the panel of modes. */
    private record Alike(int cosineSlot, int sineSlot, int slot, PackedMatrix forward, PackedMatrix backward) {}

    private final BoxAxis axis;
    private final AxisPlan.Division division;
    private final int run;
    private final int runs;
    private final Kernel kernel;
    private final FoldedMatrix overRuns;
    private final List<Alike> classes = new ArrayList<>();
    private final int[] slots;
    private int slotCount;

    /** {@code run} divides the intervals. It takes only as many lines as {@link Panels#fit}. */
    TwoStepMap(BoxAxis axis, int modes, AxisPlan.Division division, int run, Kernel kernel) {
        this.axis = axis;
        this.division = division;
        this.run = run;
        this.kernel = kernel;
        runs = (division.count() + run - 1) / run;
        slots = new int[modes];
        Map<Integer, List<Integer>> byResidue = new TreeMap<>();
        for (int mode = 0; mode < modes; mode++) {
            byResidue
                    .computeIfAbsent(Math.abs(residue(mode)), unused -> new ArrayList<>())
                    .add(mode);
        }
        List<double[]> rows = new ArrayList<>();
        for (int residue : byResidue.keySet()) {
            double[] cosines = new double[runs];
            double[] sines = new double[runs];
            for (int a = 0; a < (runs + 1) / 2; a++) {
                // From the middle run, and mirrored to the last digit, so that the rows are even and odd.
                double phase = phase(residue, run * (a - (runs - 1) / 2.0));
                cosines[runs - 1 - a] = Math.cos(phase);
                cosines[a] = Math.cos(phase);
                sines[runs - 1 - a] = -Math.sin(phase);
                sines[a] = Math.sin(phase);
            }
            rows.add(cosines);
            rows.add(sines);
        }
        overRuns = new FoldedMatrix(rows.toArray(double[][]::new));
        byResidue.values().forEach(this::addClass);
    }

    /** Quarter waves, less the nearest whole number of turns from one run to the next. */
    private int residue(int mode) {
        int turn = 4 * division.intervals() / run;
        return (axis.quarterWaves(mode) + turn / 2) % turn - turn / 2;
    }

    /** Of so many quarter waves, after so many spacings. Whole turns are taken off while that is exact. */
    private double phase(int quarterWaves, double spacings) {
        return Math.PI * (quarterWaves * spacings % (4.0 * division.intervals())) / (2.0 * division.intervals());
    }

    private void addClass(List<Integer> modes) {
        double[][] weights = new double[modes.size()][2 * run];
        for (int index = 0; index < weights.length; index++) {
            int mode = modes.get(index);
            slots[mode] = slotCount + index;
            // The whole turns vanish between runs, so the phase is that of the first run moved on by the residue alone.
            double toMiddle = phase(residue(mode), run * (runs - 1) / 2.0) - (axis.isSine(mode) ? Math.PI / 2 : 0);
            for (int b = 0; b < run; b++) {
                double phase = phase(axis.quarterWaves(mode), division.inset() + division.offset() + b) + toMiddle;
                weights[index][b] = axis.amplitude(mode) * Math.cos(phase);
                weights[index][run + b] = -Integer.signum(residue(mode)) * axis.amplitude(mode) * Math.sin(phase);
            }
        }
        classes.add(new Alike(
                overRuns.slots()[2 * classes.size()],
                overRuns.slots()[2 * classes.size() + 1],
                slotCount,
                new PackedMatrix(weights.length, 2 * run, (row, column) -> weights[row][column]),
                new PackedMatrix(2 * run, weights.length, (row, column) -> weights[column][row])));
        slotCount += PackedMatrix.padded(weights.length);
    }

    @Override
    public void project(double[] values, int lines, double[] coefficients) {
        Panels panels = Panels.of(kernel, lines);
        int width = panels.width();
        double[] byRun = BY_RUN.of(overRuns.slotCount() * run * width);
        double[] byClass = BY_CLASS.of(2 * run * width);
        double[] byMode = BY_MODE.of(slotCount * width);
        for (int line : panels.firstLines()) {
            Rows samples = new Rows(values, line, lines);
            if (!isWhole()) {
                Rows padded = new Rows(PADDED.of(runs * run * width), 0, width);
                copy(samples, padded, division.count(), width);
                Arrays.fill(padded.array(), division.count() * width, runs * run * width, 0);
                samples = padded;
            }
            for (int b = 0; b < run; b++) {
                overRuns.project(panels.kernel(), across(samples, b), new Rows(byRun, b * width, run * width));
            }
            for (Alike alike : classes) {
                System.arraycopy(byRun, alike.cosineSlot() * run * width, byClass, 0, run * width);
                System.arraycopy(byRun, alike.sineSlot() * run * width, byClass, run * width, run * width);
                alike.forward().times(panels.kernel(), byClass, 0, byMode, alike.slot() * width, width);
            }
            panels.store(byMode, slots, coefficients, line);
        }
    }

    @Override
    public void evaluate(double[] coefficients, int lines, double[] values) {
        Panels panels = Panels.of(kernel, lines);
        int width = panels.width();
        int stride = overRuns.slotCount() * width;
        double[] byRun = BY_RUN.of(run * stride);
        double[] byClass = BY_CLASS.of(PackedMatrix.padded(2 * run) * width);
        Rows cosines = new Rows(byClass, 0, width);
        Rows sines = new Rows(byClass, run * width, width);
        double[] byMode = BY_MODE.of(slotCount * width);
        for (int line : panels.firstLines()) {
            panels.load(coefficients, line, slots, byMode);
            for (Alike alike : classes) {
                alike.backward().times(panels.kernel(), byMode, alike.slot() * width, byClass, 0, width);
                copy(cosines, new Rows(byRun, alike.cosineSlot() * width, stride), run, width);
                copy(sines, new Rows(byRun, alike.sineSlot() * width, stride), run, width);
            }
            Rows wanted = new Rows(values, line, lines);
            Rows samples = isWhole() ? wanted : new Rows(PADDED.of(runs * run * width), 0, width);
            for (int b = 0; b < run; b++) {
                overRuns.evaluate(panels.kernel(), byRun, b * stride, across(samples, b));
            }
            if (!isWhole()) {
                copy(samples, wanted, division.count(), width);
            }
        }
    }

    @Override
    public void evaluateSquares(double[] coefficients, int lines, double[] values) {
        new FourierMap(axis, slots.length, division).evaluateSquares(coefficients, lines, values);
    }

    private boolean isWhole() {
        return runs * run == division.count();
    }

    /** Sample b of each run. */
    private Rows across(Rows samples, int b) {
        return new Rows(samples.array(), samples.at() + b * samples.stride(), run * samples.stride());
    }

    private static void copy(Rows from, Rows to, int count, int width) {
        for (int row = 0; row < count; row++) {
            System.arraycopy(
                    from.array(), from.at() + row * from.stride(), to.array(), to.at() + row * to.stride(), width);
        }
    }
}
