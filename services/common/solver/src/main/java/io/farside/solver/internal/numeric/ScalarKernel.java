package io.farside.solver.internal.numeric;

import io.farside.solver.internal.numeric.Kernel.Rows;

/** Runs anywhere, and is quick from its first call, which the vector kernel is not. */
final class ScalarKernel implements Kernel {
    private static final int WIDTH = 4;

    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public int width() {
        return WIDTH;
    }

    @Override
    public void multiply(
            double[] matrix, double[] panel, int panelAt, int depth, double[] out, int outAt, int outStride) {
        // Two rows at a time, so that the sums stay in registers.
        for (int row = 0; row < ROWS; row += 2) {
            double upper0 = 0;
            double upper1 = 0;
            double upper2 = 0;
            double upper3 = 0;
            double lower0 = 0;
            double lower1 = 0;
            double lower2 = 0;
            double lower3 = 0;
            for (int k = 0; k < depth; k++) {
                double upper = matrix[ROWS * k + row];
                double lower = matrix[ROWS * k + row + 1];
                int at = panelAt + WIDTH * k;
                upper0 += upper * panel[at];
                upper1 += upper * panel[at + 1];
                upper2 += upper * panel[at + 2];
                upper3 += upper * panel[at + 3];
                lower0 += lower * panel[at];
                lower1 += lower * panel[at + 1];
                lower2 += lower * panel[at + 2];
                lower3 += lower * panel[at + 3];
            }
            int at = outAt + row * outStride;
            out[at] = upper0;
            out[at + 1] = upper1;
            out[at + 2] = upper2;
            out[at + 3] = upper3;
            out[at + outStride] = lower0;
            out[at + outStride + 1] = lower1;
            out[at + outStride + 2] = lower2;
            out[at + outStride + 3] = lower3;
        }
    }

    @Override
    public void butterfly(Rows p, Rows q, Rows sums, Rows differences, int count) {
        for (int row = 0; row < count; row++) {
            for (int column = 0; column < WIDTH; column++) {
                double first = p.array()[p.at() + row * p.stride() + column];
                double second = q.array()[q.at() + row * q.stride() + column];
                sums.array()[sums.at() + row * sums.stride() + column] = first + second;
                differences.array()[differences.at() + row * differences.stride() + column] = first - second;
            }
        }
    }

    @Override
    public int firstOutside(double[] values, int from, int end, double low, double high) {
        for (int i = from; i < end; i++) {
            if (!(values[i] > low && values[i] < high)) {
                return i;
            }
        }
        return end;
    }

    @Override
    public int firstApart(double[] values, int from, int end, int stride, double gap) {
        for (int i = from; i < end; i++) {
            if (Math.abs(values[i] - values[i - stride]) > gap) {
                return i;
            }
        }
        return end;
    }

    @Override
    public double sumOfSquares(double[] values, int from, int end) {
        return Dense.dot(values, from, values, from, end - from);
    }
}
