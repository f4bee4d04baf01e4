package io.farside.solver.internal.modal.learn;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.SoftCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A grid's samples in blocks, so that a smooth field can be summed from its values at their centres. Scattered samples are
 * each a block.
 *
 * @param widths in samples, for each axis
 */
record Blocks(Layout samples, List<Integer> widths) {
    private record Presence(Blocks blocks, BitSet absent) {}

    private static final SoftCache<Presence, double[]> COUNTS = SoftCache.ofNumbers(counts -> counts.length);

    Layout centres() {
        if (!(samples instanceof Layout.Grid grid)) {
            return samples;
        }
        List<Layout.Axis> axes = new ArrayList<>();
        for (Layout.Axis axis : grid.axes()) {
            int width = widths.get(axes.size());
            axes.add(new Layout.Axis(
                    (axis.count() + width - 1) / width,
                    width * axis.spacing(),
                    axis.origin() + (width - 1) / 2.0 * axis.spacing()));
        }
        return new Layout.Grid(axes);
    }

    /** How many samples each has, without the absent ones. Shared, and never written to. */
    double[] counts(BitSet absent) {
        return COUNTS.get(new Presence(this, absent), unused -> count(absent));
    }

    private double[] count(BitSet absent) {
        int[] shape = samples instanceof Layout.Grid grid ? grid.shape() : new int[] {samples.size()};
        int[] blocks = {0};
        for (int axis = 0; axis < shape.length; axis++) {
            int[] slower = blocks;
            int count = shape[axis];
            int width = samples instanceof Layout.Grid ? widths.get(axis) : 1;
            int across = (count + width - 1) / width;
            blocks = new int[slower.length * count];
            Arrays.setAll(blocks, i -> slower[i / count] * across + i % count / width);
        }
        double[] counts = new double[centres().size()];
        for (int sample = 0; sample < blocks.length; sample++) {
            counts[blocks[sample]] += absent.get(sample) ? 0 : 1;
        }
        return counts;
    }
}
