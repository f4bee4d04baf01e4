package io.farside.solver.internal.spectrum;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The commonest case of long lines, cells between two walls of one kind. Makhoul's reordering turns the cosine
 * transform into an FFT of the line's own length, and two real lines share each complex FFT. Sines are the cosines in
 * reverse order, on samples of alternating sign.
 */
final class CosineMap implements AxisMap {
    private final BoxAxis axis;
    private final AxisPlan.Division division;
    private final int cells;
    private final DoubleFFT_1D fft;
    private final int[] slots;
    private final double[] signs;
    private final int[] frequencies;
    private final double[] cosines;
    private final double[] sines;

    CosineMap(BoxAxis axis, int modes, AxisPlan.Division division) {
        this.axis = axis;
        this.division = division;
        cells = division.intervals();
        fft = FourierMap.plan(cells);
        int count = division.count();
        boolean sine = axis.isSine(0);
        slots = new int[count];
        signs = new double[count];
        for (int i = 0; i < count; i++) {
            int cell = division.offset() + i;
            slots[i] = 2 * (cell % 2 == 0 ? cell / 2 : cells - 1 - cell / 2);
            signs[i] = sine && cell % 2 == 1 ? -1 : 1;
        }
        frequencies = new int[modes];
        cosines = new double[modes];
        sines = new double[modes];
        for (int mode = 0; mode < modes; mode++) {
            frequencies[mode] = sine ? cells - 1 - mode : mode;
            double phase = Math.PI * frequencies[mode] / (2 * cells);
            cosines[mode] = axis.amplitude(mode) / 2 * Math.cos(phase);
            sines[mode] = axis.amplitude(mode) / 2 * Math.sin(phase);
        }
    }

    private int mirror(int mode) {
        return frequencies[mode] == 0 ? 0 : 2 * (cells - frequencies[mode]);
    }

    @Override
    public void evaluate(double[] coefficients, int lines, double[] values) {
        if (isAlone(lines)) {
            evaluateAlone(coefficients, values);
            return;
        }
        double[] work = new double[2 * cells];
        for (int line = 0; line < lines; line += 2) {
            int other = Math.min(line + 1, lines - 1);
            Arrays.fill(work, 0);
            for (int mode = 0; mode < frequencies.length; mode++) {
                double first = coefficients[line * frequencies.length + mode];
                double second = coefficients[other * frequencies.length + mode];
                work[2 * frequencies[mode]] += first * cosines[mode] - second * sines[mode];
                work[2 * frequencies[mode] + 1] += first * sines[mode] + second * cosines[mode];
                work[mirror(mode)] += first * cosines[mode] + second * sines[mode];
                work[mirror(mode) + 1] += second * cosines[mode] - first * sines[mode];
            }
            fft.complexInverse(work, false);
            for (int i = 0; i < slots.length; i++) {
                values[i * lines + line] = signs[i] * work[slots[i]];
                values[i * lines + other] = signs[i] * work[slots[i] + 1];
            }
        }
    }

    @Override
    public void project(double[] values, int lines, double[] coefficients) {
        if (isAlone(lines)) {
            projectAlone(values, coefficients);
            return;
        }
        int modes = frequencies.length;
        double[] work = new double[2 * cells];
        for (int line = 0; line < lines; line += 2) {
            int other = Math.min(line + 1, lines - 1);
            Arrays.fill(work, 0);
            for (int i = 0; i < slots.length; i++) {
                work[slots[i]] = signs[i] * values[i * lines + line];
                work[slots[i] + 1] = signs[i] * values[i * lines + other];
            }
            fft.complexForward(work);
            for (int mode = 0; mode < modes; mode++) {
                int at = 2 * frequencies[mode];
                int mirror = mirror(mode);
                coefficients[line * modes + mode] =
                        cosines[mode] * (work[at] + work[mirror]) + sines[mode] * (work[at + 1] - work[mirror + 1]);
                coefficients[other * modes + mode] =
                        cosines[mode] * (work[at + 1] + work[mirror + 1]) - sines[mode] * (work[at] - work[mirror]);
            }
        }
    }

    @Override
    public void evaluateSquares(double[] coefficients, int lines, double[] values) {
        new FourierMap(axis, frequencies.length, division).evaluateSquares(coefficients, lines, values);
    }

    /** A line without a partner takes a real FFT, whose halves of the spectrum are packed simply at even lengths. */
    private boolean isAlone(int lines) {
        return lines == 1 && cells % 2 == 0;
    }

    private void evaluateAlone(double[] coefficients, double[] values) {
        double[] half = new double[cells];
        for (int mode = 0; mode < frequencies.length; mode++) {
            int at = 2 * Math.min(frequencies[mode], cells - frequencies[mode]);
            if (at == 0 || at == cells) {
                half[at / cells] += 2 * coefficients[mode] * cosines[mode];
            } else {
                half[at] += coefficients[mode] * cosines[mode];
                half[at + 1] += coefficients[mode] * (at == 2 * frequencies[mode] ? sines[mode] : -sines[mode]);
            }
        }
        // Unscaled, the library's factor depends on the length.
        fft.realInverse(half, true);
        for (int i = 0; i < slots.length; i++) {
            values[i] = signs[i] * cells * half[slots[i] / 2];
        }
    }

    private void projectAlone(double[] values, double[] coefficients) {
        double[] half = new double[cells];
        for (int i = 0; i < slots.length; i++) {
            half[slots[i] / 2] = signs[i] * values[i];
        }
        fft.realForward(half);
        for (int mode = 0; mode < frequencies.length; mode++) {
            int at = 2 * Math.min(frequencies[mode], cells - frequencies[mode]);
            double sine = at == 2 * frequencies[mode] ? sines[mode] : -sines[mode];
            coefficients[mode] = at == 0 || at == cells
                    ? 2 * cosines[mode] * half[at / cells]
                    : 2 * (cosines[mode] * half[at] + sine * half[at + 1]);
        }
    }
}
