package io.farside.solver.internal.spectrum;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The path for long lines, whose samples divide the axis evenly. With N intervals, every kind of mode is the real part of
 * c·exp(iπqj/2N) at sample j, where q counts its quarter waves, so one complex FFT of length 2N serves all edges.
 */
final class FourierMap implements AxisMap {
    static {
        // Frames are solved in parallel already, and the library's pool would keep the JVM alive.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private final BoxAxis axis;
    private final int modes;
    private final int offset;
    private final int count;
    private final int period;
    private final DoubleFFT_1D fft;
    private final int[] frequencies;
    private final double[] modeFactors;
    private final double[] sampleFactors;

    FourierMap(BoxAxis axis, int modes, AxisPlan.Division division) {
        this.axis = axis;
        this.modes = modes;
        offset = division.offset();
        count = division.count();
        period = 2 * division.intervals();
        fft = plan(period);
        frequencies = new int[modes];
        modeFactors = new double[2 * modes];
        for (int mode = 0; mode < modes; mode++) {
            frequencies[mode] = axis.quarterWaves(mode) / 2;
            double phase = Math.PI * axis.quarterWaves(mode) * division.inset() / period
                    - (axis.isSine(mode) ? Math.PI / 2 : 0);
            modeFactors[2 * mode] = axis.amplitude(mode) * Math.cos(phase);
            modeFactors[2 * mode + 1] = axis.amplitude(mode) * Math.sin(phase);
        }
        sampleFactors = new double[2 * count];
        for (int i = 0; i < count; i++) {
            double oddQuarterWave = Math.PI * (axis.quarterWaves(0) % 2) * (offset + i) / period;
            sampleFactors[2 * i] = Math.cos(oddQuarterWave);
            sampleFactors[2 * i + 1] = Math.sin(oddQuarterWave);
        }
    }

    /** Every plan is made here, so that the library has been told of its threads. */
    static DoubleFFT_1D plan(int length) {
        return new DoubleFFT_1D(length);
    }

    @Override
    public void evaluate(double[] coefficients, int lines, double[] values) {
        double[] work = new double[2 * period];
        for (int line = 0; line < lines; line++) {
            Arrays.fill(work, 0);
            for (int mode = 0; mode < modes; mode++) {
                double coefficient = coefficients[line * modes + mode];
                work[2 * frequencies[mode]] += coefficient * modeFactors[2 * mode];
                work[2 * frequencies[mode] + 1] += coefficient * modeFactors[2 * mode + 1];
            }
            fft.complexInverse(work, false);
            for (int i = 0; i < count; i++) {
                int at = 2 * (offset + i);
                values[i * lines + line] = work[at] * sampleFactors[2 * i] - work[at + 1] * sampleFactors[2 * i + 1];
            }
        }
    }

    @Override
    public void project(double[] values, int lines, double[] coefficients) {
        double[] work = new double[2 * period];
        for (int line = 0; line < lines; line++) {
            Arrays.fill(work, 0);
            for (int i = 0; i < count; i++) {
                work[2 * (offset + i)] = values[i * lines + line] * sampleFactors[2 * i];
                work[2 * (offset + i) + 1] = values[i * lines + line] * sampleFactors[2 * i + 1];
            }
            fft.complexInverse(work, false);
            for (int mode = 0; mode < modes; mode++) {
                int at = 2 * frequencies[mode];
                coefficients[line * modes + mode] =
                        work[at] * modeFactors[2 * mode] - work[at + 1] * modeFactors[2 * mode + 1];
            }
        }
    }

    /** Uses cos²θ = (1 + cos 2θ)/2. */
    @Override
    public void evaluateSquares(double[] coefficients, int lines, double[] values) {
        double[] work = new double[2 * period];
        for (int line = 0; line < lines; line++) {
            Arrays.fill(work, 0);
            for (int mode = 0; mode < modes; mode++) {
                double coefficient = coefficients[line * modes + mode];
                double real = modeFactors[2 * mode];
                double imaginary = modeFactors[2 * mode + 1];
                int at = 2 * (axis.quarterWaves(mode) % period);
                work[0] += coefficient * (real * real + imaginary * imaginary) / 2;
                work[at] += coefficient * (real * real - imaginary * imaginary) / 2;
                work[at + 1] += coefficient * real * imaginary;
            }
            fft.complexInverse(work, false);
            for (int i = 0; i < count; i++) {
                values[i * lines + line] = work[2 * (offset + i)];
            }
        }
    }
}
