package io.farside.solver.internal.spectrum;

import io.farside.solver.internal.numeric.Kernel;
import io.farside.solver.internal.numeric.Kernel.Rows;
import io.farside.solver.internal.numeric.PackedMatrix;
import io.farside.solver.internal.numeric.Scratch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A matrix that takes a panel of samples to one of sums, and back. The samples are first folded about their middle into an
 * even and an odd half. A row that is itself even or odd meets only one of them, which halves its work.
 */
final class FoldedMatrix {
    private static final Scratch HALVES = new Scratch();
    private static final double PHASE_ROUNDING = 1e-14; // For each sample of a row, and 100 more

    /** The rows that meet the folded samples from {@code first} on. Their sums start at {@code slot}. */
    private record Block(int first, int slot, PackedMatrix forward, PackedMatrix backward) {}

    private final int count;
    private final int half;
    private final int[] slots;
    private final List<Block> blocks = new ArrayList<>();
    private int slotCount;

    FoldedMatrix(double[][] rows) {
        count = rows[0].length;
        half = (count + 1) / 2;
        slots = new int[rows.length];
        int[] even = IntStream.range(0, rows.length)
                .filter(row -> mirrors(rows[row], 1))
                .toArray();
        int[] odd = IntStream.range(0, rows.length)
                .filter(row -> !mirrors(rows[row], 1) && mirrors(rows[row], -1))
                .toArray();
        if (even.length + odd.length == rows.length) {
            add(rows, even, 0, half);
            add(rows, odd, half, half);
        } else {
            add(rows, IntStream.range(0, rows.length).toArray(), 0, 2 * half);
        }
    }

    /** How many panel rows the sums take. */
    int slotCount() {
        return slotCount;
    }

    /** Where among them each row's sum is. */
    int[] slots() {
        return slots;
    }

    void project(Kernel kernel, Rows samples, Rows sums) {
        int width = kernel.width();
        double[] halves = HALVES.of(2 * half * width);
        kernel.butterfly(
                samples, reversed(samples), new Rows(halves, 0, width), new Rows(halves, half * width, width), half);
        for (Block block : blocks) {
            int at = sums.at() + block.slot() * sums.stride();
            block.forward().times(kernel, halves, block.first() * width, sums.array(), at, sums.stride());
        }
    }

    /** The transpose of {@link #project}, from a panel that starts at {@code at}. */
    void evaluate(Kernel kernel, double[] weights, int at, Rows samples) {
        int width = kernel.width();
        double[] halves = HALVES.of((2 * half + Kernel.ROWS) * width);
        // In this order, the odd half overwrites the padding of the even one.
        for (Block block : blocks) {
            block.backward().times(kernel, weights, at + block.slot() * width, halves, block.first() * width, width);
        }
        kernel.butterfly(
                new Rows(halves, 0, width), new Rows(halves, half * width, width), samples, reversed(samples), half);
    }

    private Rows reversed(Rows samples) {
        return new Rows(samples.array(), samples.at() + (count - 1) * samples.stride(), -samples.stride());
    }

    private void add(double[][] rows, int[] chosen, int first, int depth) {
        for (int index = 0; index < chosen.length; index++) {
            slots[chosen[index]] = slotCount + index;
        }
        // Folding counts a middle sample twice.
        PackedMatrix forward = new PackedMatrix(
                chosen.length,
                depth,
                (row, i) -> folded(rows[chosen[row]], first + i) / (2 * (first + i) == count - 1 ? 2 : 1));
        PackedMatrix backward =
                new PackedMatrix(depth, chosen.length, (i, row) -> folded(rows[chosen[row]], first + i));
        blocks.add(new Block(first, slotCount, forward, backward));
        slotCount += PackedMatrix.padded(chosen.length);
    }

    /** The row's even part, and then its odd part. */
    private double folded(double[] row, int index) {
        int sample = index % half;
        return (row[sample] + (index < half ? 1 : -1) * row[count - 1 - sample]) / 2;
    }

    /** To within the rounding of a phase, which grows with the number of waves. */
    private static boolean mirrors(double[] row, int sign) {
        double largest = 0;
        double departure = 0;
        for (int sample = 0; sample < row.length; sample++) {
            largest = Math.max(largest, Math.abs(row[sample]));
            departure = Math.max(departure, Math.abs(row[sample] - sign * row[row.length - 1 - sample]));
        }
        return departure <= PHASE_ROUNDING * (row.length + 100) * largest;
    }
}
