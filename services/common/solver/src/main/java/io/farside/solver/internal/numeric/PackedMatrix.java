package io.farside.solver.internal.numeric;

/** A matrix in the order in which a {@link Kernel} reads it. Immutable. */
public final class PackedMatrix {
    public interface Entries {
        double at(int row, int column);
    }

    private final int columns;
    private final double[][] strips;

    public PackedMatrix(int rows, int columns, Entries entries) {
        this.columns = columns;
        strips = new double[padded(rows) / Kernel.ROWS][Kernel.ROWS * columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                strips[row / Kernel.ROWS][Kernel.ROWS * column + row % Kernel.ROWS] = entries.at(row, column);
            }
        }
    }

    /** How many rows a product writes. Those beyond the matrix's own are zero. */
    public static int padded(int rows) {
        return (rows + Kernel.ROWS - 1) / Kernel.ROWS * Kernel.ROWS;
    }

    public void times(Kernel kernel, double[] panel, int panelAt, double[] out, int outAt, int outStride) {
        for (int strip = 0; strip < strips.length; strip++) {
            kernel.multiply(
                    strips[strip], panel, panelAt, columns, out, outAt + strip * Kernel.ROWS * outStride, outStride);
        }
    }
}
