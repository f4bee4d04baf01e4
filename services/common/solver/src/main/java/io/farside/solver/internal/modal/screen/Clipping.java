package io.farside.solver.internal.modal.screen;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the samples at one end of a sensor's range. Far more of them share the extreme value than chance allows, and
 * either the noise stops there or the field meets them at a slope. A true plateau keeps its noise, and is met level.
 * Where they are only nearly equal, both signs are needed.
 */
final class Clipping {
    static final int FEWEST = 3; // Two neighbours are often equal by chance or by symmetry
    static final double UNLIKELY = 7; // Nats, which chance passes once in a thousand

    private static final double SCATTERS = 4; // From an uneven level; one clipped sample in 30,000 lies further
    private static final double STEEP_FLANK = 40; // Scatters, two samples out; the crest of a fine ripple falls by 15
    private static final double ROUNDING = 1e-12; // Of the extreme, within which values are equal
    private static final int NEXT_VALUES = 8; // Their spacing shows how many samples a level would get by chance

    // The values of these are empirical.
    private static final double CROWDED = 3; // Over the samples at the next level; a smooth crest has up to 2.4
    private static final double JUMP = 3; // The first step over the second, at the rim of a dead patch
    private static final double BEYOND_NOISE = 6; // Times the noise
    private static final double NOISY_RIM = 0.2; // The first step over the noise, where that was cut off
    private static final double CLEAR_STEP = 3; // Quanta, or times the noise beside an uneven level
    private static final double STRAIGHT = 3; // The fall at twice a distance over that at once: 2 on a slope,
    private static final double PARABOLIC = 4; // and more beside a plateau
    private static final double MOST_OF_RANGE = 0.7; // A fall beyond this has left the slope behind
    private static final double WIDEST_PEAK = 0.5; // Of the samples
    private static final double WIDEST_DIP = 0.25; // The same; a background is more often low than high
    private static final int LONGEST_RAY = 32; // Samples
    private static final double GRAZED_SHARE = 0.2; // Of a sample's neighbours

    /** From a sample on the rim, outwards. */
    private record Ray(int sample, int step, int length) {}

    private final double[] falls;
    private final boolean top;
    private final int[] shape;
    private final Neighbours neighbours;
    private final BitSet tied = new BitSet();
    private final Roughness rest;

    private Clipping(
            double[] values, double level, double equal, boolean top, Layout.Grid grid, Neighbours neighbours) {
        this.top = top;
        this.neighbours = neighbours;
        falls = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            double fall = top ? level - values[i] : values[i] - level;
            tied.set(i, fall <= equal);
            falls[i] = tied.get(i) ? 0 : fall;
        }
        shape = grid.shape();
        rest = Roughness.of(Samples.of(falls).without(tied).values(), grid, neighbours);
    }

    /** @param blurred whether the problem leaves no real field a kink */
    static BitSet of(
            double[] values, double level, boolean top, Layout.Grid grid, Neighbours neighbours, boolean blurred) {
        double equal = ROUNDING * Math.abs(level);
        double next = Double.POSITIVE_INFINITY;
        int atLevel = 0;
        int atNext = 0;
        for (double value : values) {
            double fall = Math.abs(value - level);
            if (fall <= equal) {
                atLevel++;
            } else if (fall <= next + equal) {
                atNext = fall < next - equal ? 1 : atNext + 1;
                next = fall;
            }
        }
        boolean fullScale =
                top && level >= 255 && level < 1 << 24 && level == Math.rint(level) && isAllOnes((int) level);
        if (atLevel < (fullScale ? FEWEST : CROWDED * atNext) || values.length - atLevel < 2 * NEXT_VALUES) {
            return new BitSet();
        }
        Clipping end = new Clipping(values, level, equal, top, grid, neighbours);
        return end.find(rim -> fullScale
                || (end.isUnlikely()
                        && (end.cutsNoise(rim, blurred) || (blurred && end.meetsAtSlope(rim, end.rest.quantum())))));
    }

    /** Only for a problem that leaves no real field a kink. */
    static BitSet of(double[] values, QuietEnd quiet, boolean top, Layout.Grid grid, Neighbours neighbours) {
        Clipping end = new Clipping(values, quiet.level(), SCATTERS * quiet.scatter(), top, grid, neighbours);
        return end.find(rim -> end.hasCorner(rim) && end.fall(rim, 2) > STEEP_FLANK * quiet.scatter());
    }

    private static boolean isAllOnes(int count) {
        return (count & (count + 1)) == 0;
    }

    private BitSet find(Predicate<List<Ray>> isCut) {
        BitSet clipped = new BitSet();
        List<Ray> rim = new ArrayList<>();
        int largest = 0;

        BitSet left = (BitSet) tied.clone();
        while (!left.isEmpty()) {
            List<Ray> rays = new ArrayList<>();
            int[] area = area(left, rays);
            // A row at a fixed edge is equal too, and a dead patch ends in a jump.
            if (!Arrays.stream(area).allMatch(this::isOnEdge)
                    && fall(rays, 1) < JUMP * (fall(rays, 2) - fall(rays, 1)) + BEYOND_NOISE * rest.noise()) {
                Arrays.stream(area).forEach(clipped::set);
                rim.addAll(rays);
                largest = Math.max(largest, area.length);
            }
        }
        if (largest < FEWEST || !isCut.test(rim)) {
            clipped.clear();
        }
        clipped.stream().filter(this::isGrazed).boxed().toList().forEach(clipped::clear);
        return clipped;
    }

    /** Takes one connected area out of {@code left}, and adds the rays that leave it. */
    private int[] area(BitSet left, List<Ray> rays) {
        List<Integer> area = new ArrayList<>(List.of(left.nextSetBit(0)));
        left.clear(area.get(0));
        for (int done = 0; done < area.size(); done++) {
            int sample = area.get(done);
            for (int axis = 0; axis < shape.length; axis++) {
                int stride = Positions.stride(shape, axis);
                int along = sample / stride % shape[axis];
                for (Ray ray :
                        List.of(new Ray(sample, -stride, along), new Ray(sample, stride, shape[axis] - 1 - along))) {
                    if (ray.length() > 0 && left.get(sample + ray.step())) {
                        left.clear(sample + ray.step());
                        area.add(sample + ray.step());
                    } else if (ray.length() > 0 && !tied.get(sample + ray.step())) {
                        rays.add(ray);
                    }
                }
            }
        }
        return area.stream().mapToInt(Integer::intValue).toArray();
    }

    private boolean isOnEdge(int sample) {
        return IntStream.range(0, shape.length)
                .anyMatch(axis -> sample / Positions.stride(shape, axis) % shape[axis] % (shape[axis] - 1) == 0);
    }

    /** The median fall so many samples outside the rim; NaN if no ray reaches so far. */
    private double fall(List<Ray> rays, int distance) {
        double[] found = rays.stream()
                .filter(ray -> ray.length() >= distance)
                .mapToDouble(ray -> falls[ray.sample() + distance * ray.step()])
                .toArray();
        return Ranks.median(found, found.length);
    }

    /** Rounding makes a Poisson number of samples equal to the extreme one. */
    private boolean isUnlikely() {
        double[] others = Arrays.stream(falls).filter(fall -> fall > 0).toArray();
        if (others.length <= NEXT_VALUES) {
            return false;
        }
        double expected = NEXT_VALUES * rest.quantum() / Ranks.select(others, others.length, NEXT_VALUES - 1);
        double found = tied.cardinality() - 1;
        return found * (Math.log(found / expected) - 1) + expected > UNLIKELY || found > CROWDED * NEXT_VALUES;
    }

    /** Without blur, the detail of a field on a wide, level background can pass for noise. */
    private boolean cutsNoise(List<Ray> rim, boolean blurred) {
        return (blurred || tied.cardinality() < WIDEST_DIP * falls.length)
                && rest.noise() > rest.quantum()
                && fall(rim, 1) > Math.max(NOISY_RIM * rest.noise(), (CLEAR_STEP - 0.5) * rest.quantum());
    }

    /** A coarse camera's level background is much like a gentle cut, so that counts only on a peak or in a dip. */
    private boolean meetsAtSlope(List<Ray> rim, double grain) {
        double clear = CLEAR_STEP * grain;
        int distance = 2;
        while (distance < LONGEST_RAY && fall(rim, distance) <= clear) {
            distance++;
        }
        double near = fall(rim, distance);
        double far = fall(rim, 2 * distance);
        boolean onPeak = tied.cardinality() < (top ? WIDEST_PEAK : WIDEST_DIP) * falls.length;
        return fall(rim, 1) > (onPeak ? clear : 2 * clear)
                ? far < PARABOLIC * near
                : onPeak && far < STRAIGHT * near && far < MOST_OF_RANGE * Dense.quantile(falls, 1);
    }

    /** A dark or noiseless background is quiet too, but it is wide and the field leaves it in a curve. */
    private boolean hasCorner(List<Ray> rim) {
        double grain = Math.max(rest.noise(), rest.quantum());
        return meetsAtSlope(rim, grain)
                && fall(rim, 4) < STRAIGHT * fall(rim, 2)
                && (tied.cardinality() < WIDEST_DIP * falls.length || fall(rim, 1) > CLEAR_STEP * grain);
    }

    /** Only its noise was cut off. Leaving it out would bias the result more than keeping it does. */
    private boolean isGrazed(int sample) {
        return neighbours
                .present(sample, falls, 0)
                .map(around -> Arrays.stream(around.samples())
                        .mapToDouble(other -> falls[other])
                        .toArray())
                .filter(around -> Arrays.stream(around).allMatch(fall -> fall < BEYOND_NOISE * rest.noise()))
                .filter(around ->
                        Arrays.stream(around).filter(fall -> fall > 0).count() >= GRAZED_SHARE * around.length)
                .isPresent();
    }
}
