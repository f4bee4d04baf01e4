package io.farside.vector;

import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernel.Rows;
import io.farside.solver.internal.numeric.Kernels;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Panels two vectors wide. Six rows of them, and what they are made from, take fifteen of sixteen registers. */
public final class VectorKernel implements Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int WIDTH = 2 * LANES;

    @Override
    public String name() {
        return "vector-" + SPECIES.vectorBitSize();
    }

    @Override
    public int width() {
        return WIDTH;
    }

    /** Written out, because a vector that is kept in an array or passed to a method may be boxed. */
    @Override
    public void multiply(
            double[] matrix, double[] panel, int panelAt, int depth, double[] out, int outAt, int outStride) {
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector sum00 = zero;
        DoubleVector sum01 = zero;
        DoubleVector sum10 = zero;
        DoubleVector sum11 = zero;
        DoubleVector sum20 = zero;
        DoubleVector sum21 = zero;
        DoubleVector sum30 = zero;
        DoubleVector sum31 = zero;
        DoubleVector sum40 = zero;
        DoubleVector sum41 = zero;
        DoubleVector sum50 = zero;
        DoubleVector sum51 = zero;
        for (int k = 0; k < depth; k++) {
            DoubleVector part0 = DoubleVector.fromArray(SPECIES, panel, panelAt + WIDTH * k);
            DoubleVector part1 = DoubleVector.fromArray(SPECIES, panel, panelAt + WIDTH * k + LANES);
            DoubleVector weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k]);
            sum00 = part0.fma(weight, sum00);
            sum01 = part1.fma(weight, sum01);
            weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k + 1]);
            sum10 = part0.fma(weight, sum10);
            sum11 = part1.fma(weight, sum11);
            weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k + 2]);
            sum20 = part0.fma(weight, sum20);
            sum21 = part1.fma(weight, sum21);
            weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k + 3]);
            sum30 = part0.fma(weight, sum30);
            sum31 = part1.fma(weight, sum31);
            weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k + 4]);
            sum40 = part0.fma(weight, sum40);
            sum41 = part1.fma(weight, sum41);
            weight = DoubleVector.broadcast(SPECIES, matrix[ROWS * k + 5]);
            sum50 = part0.fma(weight, sum50);
            sum51 = part1.fma(weight, sum51);
        }
        sum00.intoArray(out, outAt);
        sum01.intoArray(out, outAt + LANES);
        sum10.intoArray(out, outAt + outStride);
        sum11.intoArray(out, outAt + outStride + LANES);
        sum20.intoArray(out, outAt + 2 * outStride);
        sum21.intoArray(out, outAt + 2 * outStride + LANES);
        sum30.intoArray(out, outAt + 3 * outStride);
        sum31.intoArray(out, outAt + 3 * outStride + LANES);
        sum40.intoArray(out, outAt + 4 * outStride);
        sum41.intoArray(out, outAt + 4 * outStride + LANES);
        sum50.intoArray(out, outAt + 5 * outStride);
        sum51.intoArray(out, outAt + 5 * outStride + LANES);
    }

    @Override
    public void butterfly(Rows p, Rows q, Rows sums, Rows differences, int count) {
        double[] firsts = p.array();
        double[] seconds = q.array();
        double[] sumArray = sums.array();
        double[] differenceArray = differences.array();
        for (int row = 0; row < count; row++) {
            int firstAt = p.at() + row * p.stride();
            int secondAt = q.at() + row * q.stride();
            int sumAt = sums.at() + row * sums.stride();
            int differenceAt = differences.at() + row * differences.stride();
            for (int column = 0; column < WIDTH; column += LANES) {
                DoubleVector first = DoubleVector.fromArray(SPECIES, firsts, firstAt + column);
                DoubleVector second = DoubleVector.fromArray(SPECIES, seconds, secondAt + column);
                first.add(second).intoArray(sumArray, sumAt + column);
                first.sub(second).intoArray(differenceArray, differenceAt + column);
            }
        }
    }

    @Override
    public int firstOutside(double[] values, int from, int end, double low, double high) {
        int i = from;
        for (; i <= end - LANES; i += LANES) {
            DoubleVector part = DoubleVector.fromArray(SPECIES, values, i);
            if (!part.compare(VectorOperators.GT, low).and(part.lt(high)).allTrue()) {
                break;
            }
        }
        return Kernels.SCALAR.firstOutside(values, i, end, low, high);
    }

    @Override
    public int firstApart(double[] values, int from, int end, int stride, double gap) {
        DoubleVector limit = DoubleVector.broadcast(SPECIES, gap);
        int i = from;
        // Testing a mask costs more than making one, so four share a test.
        for (; i <= end - 4 * LANES; i += 4 * LANES) {
            DoubleVector a =
                    DoubleVector.fromArray(SPECIES, values, i).sub(DoubleVector.fromArray(SPECIES, values, i - stride));
            DoubleVector b = DoubleVector.fromArray(SPECIES, values, i + LANES)
                    .sub(DoubleVector.fromArray(SPECIES, values, i + LANES - stride));
            DoubleVector c = DoubleVector.fromArray(SPECIES, values, i + 2 * LANES)
                    .sub(DoubleVector.fromArray(SPECIES, values, i + 2 * LANES - stride));
            DoubleVector d = DoubleVector.fromArray(SPECIES, values, i + 3 * LANES)
                    .sub(DoubleVector.fromArray(SPECIES, values, i + 3 * LANES - stride));
            if (limit.lt(a.abs())
                    .or(limit.lt(b.abs()))
                    .or(limit.lt(c.abs()))
                    .or(limit.lt(d.abs()))
                    .anyTrue()) {
                break;
            }
        }
        return Kernels.SCALAR.firstApart(values, i, end, stride, gap);
    }

    @Override
    public double sumOfSquares(double[] values, int from, int end) {
        DoubleVector even = DoubleVector.zero(SPECIES);
        DoubleVector odd = even;
        int i = from;
        for (; i <= end - WIDTH; i += WIDTH) {
            DoubleVector first = DoubleVector.fromArray(SPECIES, values, i);
            DoubleVector second = DoubleVector.fromArray(SPECIES, values, i + LANES);
            even = first.fma(first, even);
            odd = second.fma(second, odd);
        }
        // Not reduceLanes, whose order of adding can change when it is compiled.
        return Dense.sum(even.add(odd).toArray()) + Kernels.SCALAR.sumOfSquares(values, i, end);
    }
}
