package io.farside.solver.internal.modal.screen;

import io.farside.solver.internal.numeric.Dense;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The two passes in which a cheap array reads alternate pixels, where they disagree. A sixth difference removes the
 * field and leaves half their difference, with alternating signs. It counts where it is far steadier over a block of
 * pixels than noise, a line or an edge would leave it.
 *
 * @param second the pixels of the pass that does not hold the first pixel
 * @param half half of the first pass less the second: its typical value for an offset, and else its largest
 */
public record Passes(Pattern pattern, Fault fault, BitSet second, double half) {
    /** Which pixels share a pass. */
    public enum Pattern {
        CHESSBOARD,
        ROWS,
        COLUMNS
    }

    /** How the passes disagree. */
    public enum Fault {
        /** By the same amount everywhere. */
        OFFSET,
        /** They show different scenes. */
        STALE,
        /** One holds a single value. */
        UNREAD
    }

    private static final int REACH = 3; // Of the sixth difference
    private static final int BLOCK = 6; // Pixels along a side; a line leaves a trace that is not steady over so many
    private static final int FEWEST_LINES = 2 * REACH + BLOCK + 1; // In less, only an unread pass shows
    private static final int MOST_BLOCKS = 10; // Along a side, which bounds the work
    private static final int CLOSEST_BLOCKS = 3; // Pixels from one to the next

    /** What unit white noise leaves in the second differences of the halves, along and across the sixth difference. */
    private static final double NOISE_ALONG = 0.22;

    private static final double NOISE_ACROSS = 1.16;

    // In units of a block's noise, which moves its mean by 0.15. The values are empirical.
    private static final double FAINTEST_OFFSET = 0.35; // Less adds little to the noise
    private static final double STEADY = 1.5; // In one block; over several, less by the root of their number

    private static final double ROUNDING = 1e-9; // Of the values' size
    private static final double LEAST_CHANGE = 0.01; // Of the image's range. A sharp edge can ring by less
    private static final double TAME = 0.95; // The quantile at which that range ends
    private static final double MOST = 0.75; // Of a pass's pixels; the rest may be telemetry

    private record Block(double half, double noise) {}

    static Optional<Passes> of(double[] values, int rows, int columns) {
        if (Math.min(rows, columns) < FEWEST_LINES) {
            return Arrays.stream(Pattern.values())
                    .map(pattern -> new Passes(pattern, Fault.UNREAD, second(pattern, columns, values.length), 0))
                    .filter(passes -> Math.min(rows, columns) >= BLOCK && isUnread(values, passes.second()))
                    .findFirst();
        }
        List<Block[]> down = blocks(values, rows, columns, columns, 1);
        return find(Pattern.CHESSBOARD, down.get(1), columns, values)
                .or(() -> find(Pattern.ROWS, down.get(0), columns, values))
                .or(() -> find(
                        Pattern.COLUMNS,
                        blocks(values, columns, rows, 1, columns).get(0),
                        columns,
                        values));
    }

    private static int blockCount(int pixels) {
        return Math.min(MOST_BLOCKS, (pixels - BLOCK) / CLOSEST_BLOCKS + 1);
    }

    /** As alternate lines, and as a chessboard. */
    private static List<Block[]> blocks(double[] values, int lines, int length, int stride, int step) {
        int along = blockCount(lines - 2 * REACH);
        int across = blockCount(length);
        List<Block[]> blocks = List.of(new Block[along * across], new Block[along * across]);
        double[] halves = new double[BLOCK * BLOCK];
        for (int block = 0; block < along * across; block++) {
            int line = REACH + block / across * (lines - 2 * REACH - BLOCK) / Math.max(along - 1, 1);
            int place = block % across * (length - BLOCK) / Math.max(across - 1, 1);
            for (int i = 0; i < BLOCK; i++) {
                double factor = (line + i) % 2 == 0 ? 1.0 / 64 : -1.0 / 64;
                for (int j = 0, at = (line + i) * stride + place * step; j < BLOCK; j++, at += step) {
                    halves[i * BLOCK + j] = factor
                            * (20 * values[at]
                                    - 15 * (values[at - stride] + values[at + stride])
                                    + 6 * (values[at - 2 * stride] + values[at + 2 * stride])
                                    - (values[at - 3 * stride] + values[at + 3 * stride]));
                }
            }
            double floor = ROUNDING * Math.abs(values[line * stride + place * step]);
            blocks.get(0)[block] = block(halves, floor);
            for (int i = 1 - place % 2; i < halves.length; i += 2) {
                halves[i] = -halves[i];
            }
            blocks.get(1)[block] = block(halves, floor);
        }
        return blocks;
    }

    private static Block block(double[] halves, double floor) {
        double sum = 0;
        double along = 0;
        double across = 0;
        for (int i = 1; i < BLOCK - 1; i++) {
            for (int j = 0; j < BLOCK; j++) {
                double down = halves[(i - 1) * BLOCK + j] - 2 * halves[i * BLOCK + j] + halves[(i + 1) * BLOCK + j];
                double aside = halves[j * BLOCK + i - 1] - 2 * halves[j * BLOCK + i] + halves[j * BLOCK + i + 1];
                along += down * down;
                across += aside * aside;
            }
        }
        for (double half : halves) {
            sum += half;
        }
        double variance = Math.max(along / (NOISE_ALONG * NOISE_ALONG), across / (NOISE_ACROSS * NOISE_ACROSS));
        return new Block(sum / halves.length, Math.max(Math.sqrt(variance / (BLOCK * (BLOCK - 2))), floor));
    }

    private static Optional<Passes> find(Pattern pattern, Block[] blocks, int columns, double[] values) {
        double[] scratch = new double[blocks.length];
        Arrays.setAll(scratch, i -> blocks[i].half());
        double offset = Ranks.median(scratch, scratch.length);
        Arrays.setAll(scratch, i -> blocks[i].noise());
        double noise = Ranks.median(scratch, scratch.length);
        // Lines can share their noise, so that only blocks on different ones count apart.
        double independent = pattern == Pattern.CHESSBOARD ? blocks.length / 2.0 : Math.sqrt(blocks.length) / 8;
        boolean shifted = Math.abs(offset) > noise * Math.max(FAINTEST_OFFSET, STEADY / Math.sqrt(independent));
        double change = 0;
        double largest = 0;
        for (Block block : blocks) {
            double departure = Math.abs(block.half() - (shifted ? offset : 0));
            change = departure > Math.max(change, STEADY * Math.max(block.noise(), noise)) ? departure : change;
            boolean clear = Math.abs(block.half()) > block.noise();
            largest = clear && Math.abs(block.half()) > Math.abs(largest) ? block.half() : largest;
        }
        boolean varies =
                change > 0 && change > LEAST_CHANGE * (Dense.quantile(values, TAME) - Dense.quantile(values, 1 - TAME));
        if (!varies && !(shifted && Math.abs(offset) > change)) {
            return Optional.empty();
        }
        BitSet second = second(pattern, columns, values.length);
        Fault fault = isUnread(values, second) ? Fault.UNREAD : varies ? Fault.STALE : Fault.OFFSET;
        return Optional.of(new Passes(pattern, fault, second, fault == Fault.OFFSET ? offset : largest));
    }

    private static BitSet second(Pattern pattern, int columns, int size) {
        BitSet second = new BitSet();
        for (int i = 0; i < size; i++) {
            int row = pattern == Pattern.COLUMNS ? 0 : i / columns;
            second.set(i, (row + (pattern == Pattern.ROWS ? 0 : i % columns)) % 2 == 1);
        }
        return second;
    }

    private static boolean isUnread(double[] values, BitSet second) {
        return Math.abs(atOneValue(values, second, true) - atOneValue(values, second, false)) > MOST / 2
                && Math.max(atOneValue(values, second, true), atOneValue(values, second, false)) > MOST;
    }

    /** The share of a pass's pixels that equal its median. */
    private static double atOneValue(double[] values, BitSet second, boolean isSecond) {
        double[] pass = IntStream.range(0, values.length)
                .filter(i -> second.get(i) == isSecond && !Double.isNaN(values[i]))
                .mapToDouble(i -> values[i])
                .toArray();
        double median = Ranks.median(pass, pass.length);
        return (double) Arrays.stream(pass).filter(value -> value == median).count() / pass.length;
    }

    /** The pixels of the unread pass. Nothing shows which of two scenes is the newer, so else those of the cooler. */
    BitSet worse(double[] values) {
        BitSet worse = (BitSet) second.clone();
        if (fault == Fault.UNREAD ? atOneValue(values, second, false) > atOneValue(values, second, true) : half < 0) {
            worse.flip(0, values.length);
        }
        return worse;
    }
}
