package io.farside.solver.internal.stage;

import io.farside.solver.Layout;
import io.farside.solver.internal.fit.Spectra;
import io.farside.solver.internal.kernel.Dense;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Positions;
import io.farside.solver.internal.spectrum.SoftCache;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Tells whether the difference between two means of a stream is more than noise. It sums the difference over windows of
 * every size and place, so that a small hot spot counts as much as a faint, broad one.
 */
final class ChangeTest {
    /** Standard deviations beyond the largest that noise alone is expected to reach. */
    private static final double MARGIN = 2.1;

    private static final int MOST_TILES = 16_384;

    private final Scene scene;
    private final int[] shape;
    private final double[] sizes;
    private final int[] tileOf;

    /** For each tile, the sum of its samples and their number. */
    record Tiled(double[] sums, double[] counts) {}

    private record Tiling(Box box, Layout samples, List<Double> sizes) {}

    private static final SoftCache<Tiling, int[]> TILINGS = new SoftCache<>(256);

    /** @param finest the wavenumber above which the frames hold no signal */
    ChangeTest(Scene scene, double finest) {
        this.scene = scene;
        int dimensions = scene.spectrum().dimensions();
        shape = new int[dimensions];
        sizes = new double[dimensions];

        for (int index = 0; index < dimensions; index++) {
            BoxAxis axis = scene.box().axis(index);
            double cells = Math.max(
                    Math.min(2 / finest / axis.spacing(), axis.count() / 16.0),
                    axis.count() / Math.pow(MOST_TILES, 1.0 / dimensions));
            sizes[index] = Math.ceil(cells) * axis.spacing();
            shape[index] = (int) ((axis.length() + axis.spacing()) / sizes[index]) + 1;
        }
        tileOf = TILINGS.get(
                new Tiling(
                        scene.box(),
                        scene.samples(),
                        Arrays.stream(sizes).boxed().toList()),
                tiling -> tiles());
    }

    private int[] tiles() {
        int[] tiles = new int[scene.samples().size()];
        for (int index = 0; index < shape.length; index++) {
            BoxAxis axis = scene.box().axis(index);
            double[] positions = Positions.along(scene.samples(), index);
            for (int i = 0; i < tiles.length; i++) {
                int tile = (int) ((positions[i] - axis.origin() + axis.spacing() / 2) / sizes[index]);
                tiles[i] = tiles[i] * shape[index] + Math.max(0, Math.min(tile, shape[index] - 1));
            }
        }
        return tiles;
    }

    Tiled tiled(double[] values, BitSet absent) {
        double[] sums = new double[Positions.stride(shape, -1)];
        double[] counts = new double[sums.length];
        for (int from = absent.nextClearBit(0); from < tileOf.length; ) {
            int next = absent.nextSetBit(from);
            int end = next < 0 ? tileOf.length : next;
            addRuns(values, from, end, sums, counts);
            from = absent.nextClearBit(end);
        }
        return new Tiled(sums, counts);
    }

    /** @param variance that of the noise in their difference, relative to one frame's */
    boolean shows(Tiled one, Tiled other, Spectra spectra, double variance) {
        double[] sums = one.sums().clone();
        Dense.addScaled(sums, -1, other.sums());
        double[] counts = one.counts().clone();
        double threshold = Math.sqrt(2 * Math.log(2.0 * Math.min(sums.length, tileOf.length))) + MARGIN;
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
            double independent = Math.max(1, Math.min(windows, tileOf.length) / Math.pow(width, shape.length));
            if (squares / windows > 1.3 + 8 * Math.sqrt(2 / independent) + 20 / independent) {
                return true;
            }
            widen(sums, width);
            widen(counts, width);
        }
        return false;
    }

    /** Sums each run of one tile in a register, which spares the samples from waiting for each other's stores. */
    private void addRuns(double[] values, int from, int end, double[] sums, double[] counts) {
        int i = from;
        while (i < end) {
            int first = i;
            double sum = 0;
            for (; i < end && tileOf[i] == tileOf[first]; i++) {
                sum += values[i];
            }
            sums[tileOf[first]] += sum;
            counts[tileOf[first]] += i - first;
        }
    }

    /** Shared noise does not average away within a window: a stripe adds in full along its length. */
    private double noisePerSample(Spectra spectra, int width) {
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
