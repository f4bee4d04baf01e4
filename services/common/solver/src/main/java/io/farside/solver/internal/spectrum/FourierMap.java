package io.farside.solver.internal.spectrum;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The wide-band path, for samples that divide the axis evenly. With N intervals, every kind of mode is the real part of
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

    /**
     * @param intervals how many spacings lie between the walls
     * @param inset how many lie between the low wall and sample 0
     * @param offset the first of the {@code count} samples wanted
     */
    FourierMap(BoxAxis axis, int modes, int intervals, double inset, int offset, int count) {
        this.axis = axis;
        this.modes = modes;
        this.offset = offset;
        this.count = count;
        period = 2 * intervals;
        fft = new DoubleFFT_1D(period);
        frequencies = new int[modes];
        modeFactors = new double[2 * modes];
        for (int mode = 0; mode < modes; mode++) {
            frequencies[mode] = axis.quarterWaves(mode) / 2;
            double phase = Math.PI * axis.quarterWaves(mode) * inset / period - (axis.isSine(mode) ? Math.PI / 2 : 0);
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

    @Override
    public double[] evaluate(double[] coefficients) {
        double[] work = new double[2 * period];
        return eachLine(coefficients, modes, count, (line, values) -> {
            Arrays.fill(work, 0);
            for (int mode = 0; mode < modes; mode++) {
                work[2 * frequencies[mode]] += line[mode] * modeFactors[2 * mode];
                work[2 * frequencies[mode] + 1] += line[mode] * modeFactors[2 * mode + 1];
            }
            fft.complexInverse(work, false);
            for (int i = 0; i < count; i++) {
                int at = 2 * (offset + i);
                values[i] = work[at] * sampleFactors[2 * i] - work[at + 1] * sampleFactors[2 * i + 1];
            }
        });
    }

    @Override
    public double[] project(double[] values) {
        double[] work = new double[2 * period];
        return eachLine(values, count, modes, (line, coefficients) -> {
            Arrays.fill(work, 0);
            for (int i = 0; i < count; i++) {
                work[2 * (offset + i)] = line[i] * sampleFactors[2 * i];
                work[2 * (offset + i) + 1] = line[i] * sampleFactors[2 * i + 1];
            }
            fft.complexInverse(work, false);
            for (int mode = 0; mode < modes; mode++) {
                int at = 2 * frequencies[mode];
                coefficients[mode] = work[at] * modeFactors[2 * mode] - work[at + 1] * modeFactors[2 * mode + 1];
            }
        });
    }

    /** Uses cos²θ = (1 + cos 2θ)/2. */
    @Override
    public double[] evaluateSquares(double[] coefficients) {
        double[] work = new double[2 * period];
        return eachLine(coefficients, modes, count, (line, values) -> {
            Arrays.fill(work, 0);
            for (int mode = 0; mode < modes; mode++) {
                double real = modeFactors[2 * mode];
                double imaginary = modeFactors[2 * mode + 1];
                int at = 2 * (axis.quarterWaves(mode) % period);
                work[0] += line[mode] * (real * real + imaginary * imaginary) / 2;
                work[at] += line[mode] * (real * real - imaginary * imaginary) / 2;
                work[at + 1] += line[mode] * real * imaginary;
            }
            fft.complexInverse(work, false);
            for (int i = 0; i < count; i++) {
                values[i] = work[2 * (offset + i)];
            }
        });
    }

    private static double[] eachLine(
            double[] array, int inputs, int outputs, BiConsumer<double[], double[]> transform) {
        int lines = array.length / inputs;
        double[] result = new double[Math.multiplyExact(lines, outputs)];
        double[] input = new double[inputs];
        double[] output = new double[outputs];
        for (int line = 0; line < lines; line++) {
            for (int i = 0; i < inputs; i++) {
                input[i] = array[i * lines + line];
            }
            transform.accept(input, output);
            System.arraycopy(output, 0, result, line * outputs, outputs);
        }
        return result;
    }
}
