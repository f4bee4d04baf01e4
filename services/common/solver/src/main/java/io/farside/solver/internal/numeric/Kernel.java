package io.farside.solver.internal.numeric;

/**
 * The loops that see every sample of a large frame. Those of a transform work on panels: matrices of {@link #width} columns, each
 * column a line of the array that is being transformed. Implementations agree to rounding, and are thread-safe.
 */
public interface Kernel {
    /** How many rows {@link #multiply} makes at a time. */
    int ROWS = 6;

    String name();

    int width();

    /**
     * Writes {@link #ROWS} rows of a matrix's product with a panel of {@code depth} rows.
     *
     * @param matrix those rows of the matrix, column after column
     */
    void multiply(double[] matrix, double[] panel, int panelAt, int depth, double[] out, int outAt, int outStride);

    /** For {@code count} pairs of panel rows p and q, writes p + q and p − q. */
    void butterfly(Rows p, Rows q, Rows sums, Rows differences, int count);

    /** The first index from {@code from} on whose value is not strictly between the bounds, or else {@code end}. */
    int firstOutside(double[] values, int from, int end, double low, double high);

    /** The first index from {@code from} on whose value is further than {@code gap} from that {@code stride} before, or else {@code end}. */
    int firstApart(double[] values, int from, int end, int stride, double gap);

    double sumOfSquares(double[] values, int from, int end);

    /** Panel rows that start at {@code at} and lie {@code stride} apart, which may be negative. */
    record Rows(double[] array, int at, int stride) {}
}
