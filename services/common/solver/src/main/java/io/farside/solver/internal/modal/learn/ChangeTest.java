package io.farside.solver.internal.modal.learn;

import io.farside.solver.Layout;
import io.farside.solver.internal.modal.frame.FittedInput;
import io.farside.solver.internal.modal.frame.Scene;
import io.farside.solver.internal.modal.prior.PowerSpectra;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tells whether the difference between two means of a stream is more than noise. It sums the difference over windows of
 * every size and place, so that a small hot spot counts as much as a faint, broad one.
 */
final class ChangeTest {
    /** Standard deviations beyond the largest that noise alone is expected to reach. */
    private static final double MARGIN = 2.1;

    private static final int MOST_TILES = 16_384;

    /** Across a block, in radians of the finest mode. Its centre then stands for it to 1.5 %. */
    private static final double WIDEST_BLOCK = 0.6;

    private final Scene scene;
    private final Blocks blocks;
    private final Layout places;
    private final int[] shape;
    private final double[] sizes;
    private final int[] tileOf;

    /** For each tile, the weighted sum of its samples, and their weight. */
    record Tiled(double[] sums, double[] counts) {}

    private record Tiling(Box box, Layout samples, List<Double> sizes) {}

    private static final SoftCache<Tiling, int[]> TILINGS = new SoftCache<>(256);

    /**
     * @param finest the wavenumber above which the frames hold no signal
     * @param maxWavenumber that above which they hold nothing
     * @param bySample whether the means are known at the samples alone
     */
    ChangeTest(Scene scene, double finest, double maxWavenumber, boolean bySample) {
        this.scene = scene;
        int dimensions = scene.spectrum().dimensions();
        shape = new int[dimensions];
        sizes = new double[dimensions];
        List<Integer> widths = new ArrayList<>();

        for (int index = 0; index < dimensions; index++) {
            BoxAxis axis = scene.box().axis(index);
            double cells = Math.max(
                    Math.min(2 / finest / axis.spacing(), axis.count() / 16.0),
                    axis.count() / Math.pow(MOST_TILES, 1.0 / dimensions));
            int width = scene.samples() instanceof Layout.Grid && !bySample
                    ? Integer.highestOneBit(
                            (int) Math.max(1, Math.min(WIDEST_BLOCK / maxWavenumber / axis.spacing(), cells / 2)))
                    : 1;
            widths.add(width);
            sizes[index] = Math.ceil(cells / width) * width * axis.spacing();
            shape[index] = (int) ((axis.length() + axis.spacing()) / sizes[index]) + 1;
        }
        blocks = new Blocks(scene.samples(), widths);
        places = blocks.centres();
        tileOf = TILINGS.get(
                new Tiling(scene.box(), places, Arrays.stream(sizes).boxed().toList()), tiling -> tiles());
    }

    private int[] tiles() {
        int[] tiles = new int[places.size()];
        for (int index = 0; index < shape.length; index++) {
            BoxAxis axis = scene.box().axis(index);
            double[] positions = Positions.along(places, index);
            for (int i = 0; i < tiles.length; i++) {
                int tile = (int) ((positions[i] - axis.origin() + axis.spacing() / 2) / sizes[index]);
                tiles[i] = tiles[i] * shape[index] + Math.max(0, Math.min(tile, shape[index] - 1));
            }
        }
        return tiles;
    }

    Layout places() {
        return places;
    }

    /** Takes a field's values at the {@link #places}. */
    Tiled tiled(double[] values, FittedInput input) {
        double[] sums = new double[Positions.stride(shape, -1)];
        double[] counts = new double[sums.length];
        double[] present = blocks.counts(input.absent());
        if (!input.quality().weights().isEven()) {
            present = Dense.product(present, input.quality().weights().values());
        }
        for (int block = 0; block < tileOf.length; block++) {
            sums[tileOf[block]] += present[block] * values[block];
            counts[tileOf[block]] += present[block];
        }
        return new Tiled(sums, counts);
    }

    /** @param variance that of the noise in their difference, relative to one frame's */
    boolean shows(Tiled one, Tiled other, PowerSpectra spectra, double variance) {
        double[] sums = one.sums().clone();
        Dense.addScaled(sums, -1, other.sums());
        double[] counts = one.counts().clone();
        double threshold = Math.sqrt(
                        2 * Math.log(2.0 * Math.min(sums.length, scene.samples().size())))
                + MARGIN;
        int longest = Arrays.stream(shape).max().orElseThrow();
        for (int width = 1; width < 2 * longest; width *= 2) {
            double noise = variance * noisePerSample(spectra, width);
            double squares = 0;
            int windows = 0;
            for (int tile = 0; tile < sums.length; tile++) {
                if (counts[tile] > 0) {
                    double square = sums[tile] * sums[tile] / (counts[tile] * noise);
                    if (!(square < threshold * threshold)) {
                        return true;
                    }
                    squares += square;
                    windows++;
                }
            }
            double independent = Math.max(1, Math.min(windows, scene.samples().size()) / Math.pow(width, shape.length));
            if (squares / windows > 1.3 + 8 * Math.sqrt(2 / independent) + 20 / independent) {
                return true;
            }
            widen(sums, width);
            widen(counts, width);
        }
        return false;
    }

    /** Shared noise does not average away within a window: a stripe adds in full along its length. */
    private double noisePerSample(PowerSpectra spectra, int width) {
        double noise =
                spectra.isotropicNoise(1 / (width * Arrays.stream(sizes).max().orElseThrow()));
        for (int along = 0; along < shape.length; along++) {
            double length = 1;
            for (int axis = 0; axis < shape.length; axis++) {
                length *= axis == along
                        ? 1
                        : Math.min(width, shape[axis])
                                * sizes[axis]
                                / scene.box().axis(axis).spacing();
            }
            noise += length * spectra.stripes(along, 1 / (width * sizes[along]));
        }
        return noise;
    }

    /** Turns sums over windows of this width into sums over windows twice as wide. */
    private void widen(double[] sums, int width) {
        for (int axis = 0; axis < shape.length; axis++) {
            int stride = Positions.stride(shape, axis);
            for (int start = 0; start < sums.length; start += stride * shape[axis]) {
                for (int tile = start; tile < start + (shape[axis] - width) * stride; tile++) {
                    sums[tile] += sums[tile + width * stride];
                }
            }
        }
    }
}
