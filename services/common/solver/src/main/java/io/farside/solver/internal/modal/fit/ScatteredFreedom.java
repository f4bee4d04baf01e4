package io.farside.solver.internal.modal.fit;

import io.farside.solver.internal.modal.gaps.Regression;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The share of an observation that stands behind each mode, among scattered sensors. They pin the broad modes down, and
 * say little of any one fine mode. One share for all would take that for a steep spectrum, and so for a narrow band.
 */
final class ScatteredFreedom {
    /** Each costs a solve, so one mode stands for a run of the next 1 in so many, whose wavenumbers are nearly its own. */
    private static final int RUNS_TO_DOUBLE = 32;

    /** The samples' part in a fainter mode is lost in rounding. */
    private static final double FAINTEST_SHARE = 1e-6;

    /** Of the samples, what is left to show the noise where the modes can explain them all. */
    private static final double LEAST_SPARE = 1e-6;

    private ScatteredFreedom() {}

    /** For an input with {@code count} samples, in a box of so many cells. */
    static IntToDoubleFunction of(
            ModalPrior prior, Regression.Direct regression, int input, double count, double cells) {
        int[] unknowns = IntStream.range(0, prior.sought().length)
                .filter(unknown -> prior.inputOf(unknown) == input && prior.share(unknown) > FAINTEST_SHARE)
                .toArray();
        double[] freedoms = new double[prior.modes().size()];
        double spare = count;
        for (int start = 0, end; start < unknowns.length; start = end) {
            end = Math.min(start + 1 + start / RUNS_TO_DOUBLE, unknowns.length);
            int middle = unknowns[(start + end) / 2];
            double freedom = regression.determined(middle) / prior.share(middle);
            for (int i = start; i < end; i++) {
                freedoms[prior.modeOf(unknowns[i])] = freedom;
                spare -= freedom * prior.share(unknowns[i]);
            }
        }
        double ofNoise = Math.max(spare, LEAST_SPARE * count) / cells;
        return mode -> mode < freedoms.length && freedoms[mode] > 0 ? freedoms[mode] : ofNoise;
    }
}
