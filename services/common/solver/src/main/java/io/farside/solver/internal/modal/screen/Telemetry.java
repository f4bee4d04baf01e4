package io.farside.solver.internal.modal.screen;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Rows above or below an image that hold a camera's status words. Such rows start with a jump, and do not look like the
 * image: they are rougher than it, or smoother than its noise allows.
 *
 * @param above how many of the first rows, and {@code below} of the last
 */
public record Telemetry(int above, int below) {
    private static final int MOST_ROWS = 4;
    private static final int SMALLEST_IMAGE = 8; // Rows and columns
    private static final int MOST_COLUMNS = 48; // Enough for a median
    // The values of these are empirical.
    private static final double JUMP = 10; // Times what the rows before depart from theirs, and times their roughness
    private static final double UNLIKE = 10; // The factor between the roughness of a row and that of the image
    private static final double GARBLED = 0.3; // A row's roughness over its jump. A real edge has far less
    private static final double OUT_OF_RANGE = 2; // A jump over the image's range,
    private static final double SOMEWHAT_UNLIKE = 3; // beyond which this factor is enough
    private static final double LEAST_JUMP = 0.02; // Of that range

    /** The rows of an image, counted from one side. */
    private record Side(double[] values, int first, int step, int columns) {
        /** The depth of the innermost row that does not belong. */
        int foreign(int rows) {
            for (int count = Math.min(MOST_ROWS, rows - SMALLEST_IMAGE); count > 0; count--) {
                if (isForeign(count - 1, rows)) {
                    return count;
                }
            }
            return 0;
        }

        private boolean isForeign(int row, int rows) {
            double jump = jump(row);
            if (!(jump > JUMP * jump(row + 1))) {
                return false;
            }
            double inner = roughness(row + 1);
            if (!(jump > JUMP * inner)) {
                return false;
            }
            double[] image = new double[(rows - MOST_ROWS - row - 1) * columns];
            Arrays.setAll(image, i -> at(row + 1 + i / columns, i % columns));
            Samples surveyed = Samples.of(image);
            double range = surveyed.highest() - surveyed.lowest();
            double own = roughness(row);
            boolean unlike = jump > OUT_OF_RANGE * range
                    ? own > SOMEWHAT_UNLIKE * inner || SOMEWHAT_UNLIKE * own < inner
                    : UNLIKE * own < inner;
            // Without noise, a coarse camera's image jumps by its quantum.
            return (unlike || own > GARBLED * jump)
                    && jump > Math.max(LEAST_JUMP * range, JUMP * Roughness.quantum(image, 0));
        }

        /** From the line through the two rows further in. */
        private double jump(int row) {
            return typical(column -> at(row, column) - 2 * at(row + 1, column) + at(row + 2, column));
        }

        /** Over every other pixel, as a pass that was filled in is smoother. */
        private double roughness(int row) {
            return typical(column -> at(row, column - 2) - 2 * at(row, column) + at(row, column + 2));
        }

        private double typical(IntToDoubleFunction difference) {
            double[] sizes = new double[Math.min(columns - 4, MOST_COLUMNS)];
            Arrays.setAll(sizes, i -> Math.abs(difference.applyAsDouble(2 + i * (columns - 4) / sizes.length)));
            return Ranks.median(sizes, sizes.length);
        }

        private double at(int row, int column) {
            return values[first + row * step + column];
        }
    }

    static Telemetry of(double[] values, int rows, int columns) {
        return columns < SMALLEST_IMAGE
                ? new Telemetry(0, 0)
                : new Telemetry(
                        new Side(values, 0, columns, columns).foreign(rows),
                        new Side(values, (rows - 1) * columns, -columns, columns).foreign(rows));
    }
}
