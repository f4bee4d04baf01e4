package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.numeric.Dense;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Modes;
import io.farside.solver.internal.spectrum.Positions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Measures the inflation by drawing errors from the posterior. The seed is fixed, so replays agree. */
public final class InflationSurvey {
    private static final int DIRECT_DRAWS = 256; // They give a standard deviation to about 4 %
    private static final int ITERATED_DRAWS = 3; // Each costs a whole solve

    // These bound the work, and their values are empirical.
    private static final int LARGEST_OWN_LAYOUT = 4096; // A larger target is surveyed on a coarse grid
    private static final double MOST_CELLS = 20_000; // Of that grid
    private static final int FEWEST_HALF_WAVES = 20; // That it resolves along the box
    private static final int DENSITY_MODES = 8000; // Through which the samples' density is seen
    private static final int SMALLEST_POOL = 24; // Places

    private record Pool(int count, double drawn, double expected) {
        double ratio() {
            return drawn / expected;
        }
    }

    private InflationSurvey() {}

    /**
     * The inflation over a target.
     *
     * @param weights what each unknown adds to the sought coefficient
     * @param fullVariances the variances of those coefficients, had the whole box been sampled
     * @param unseenVariance the pointwise variance that no sample could lower
     */
    public static Inflation of(
            Design design,
            Regression regression,
            double[] weights,
            double[] fullVariances,
            double unseenVariance,
            Layout target) {
        Layout layout = target.size() <= LARGEST_OWN_LAYOUT || !design.modes().areProducts()
                ? target
                : coarse(target, design.modes());
        Basis basis = Basis.of(design.modes(), layout);
        int draws = regression.isDirect() ? DIRECT_DRAWS : ITERATED_DRAWS;
        double[] drawn = new double[layout.size()];
        Random random = new Random(2);
        for (int draw = 0; draw < draws; draw++) {
            double[] error = basis.evaluate(design.toModes(weights, regression.drawError(random)));
            Dense.addScaled(drawn, 1.0 / draws, Dense.product(error, error));
        }
        double[] expected = basis.variance(fullVariances);
        double floor = unseenVariance + Double.MIN_NORMAL;
        Arrays.setAll(drawn, i -> drawn[i] + floor);
        Arrays.setAll(expected, i -> Math.max(expected[i], 0) + floor);
        if (!regression.isDirect()) {
            return new Inflation(layout, pooled(drawn, expected, density(design, layout)));
        }
        Arrays.setAll(drawn, i -> drawn[i] / expected[i]);
        return new Inflation(layout, drawn);
    }

    /** A grid over the target with about three points to the shortest half wave. */
    private static Layout.Grid coarse(Layout target, Modes modes) {
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, target.dimensions())
                .mapToObj(axis -> Arrays.stream(Positions.along(target, axis)).summaryStatistics())
                .toList();
        double finest = Math.max(
                modes.maxWavenumber(), FEWEST_HALF_WAVES * modes.spectrum().fundamental());
        double spacing = Math.PI / finest / 3;
        while (true) {
            List<Layout.Axis> axes = new ArrayList<>();
            double cells = 1;
            for (DoubleSummaryStatistics range : ranges) {
                double length = range.getMax() - range.getMin();
                int intervals = (int) Math.ceil(length / spacing);
                axes.add(new Layout.Axis(intervals + 1, intervals == 0 ? spacing : length / intervals, range.getMin()));
                cells *= intervals + 1;
            }
            if (cells <= (target.dimensions() == 1 ? LARGEST_OWN_LAYOUT : MOST_CELLS)) {
                return new Layout.Grid(axes);
            }
            spacing *= 1.1;
        }
    }

    /** How much data lies near each place, at three ranges, so that the middle of a wide hole differs from its rim. */
    private static double[] density(Design design, Layout layout) {
        Modes modes = design.modes();
        double maxWavenumber = modes.wavenumber(Math.min(modes.size(), DENSITY_MODES) - 1);
        double[] density = new double[layout.size()];
        for (Coverage coverage : design.coverages()) {
            Dense.addScaled(density, 1, coverage.overlaps(maxWavenumber).density(layout, k -> {
                double x = k * k / (maxWavenumber * maxWavenumber);
                return Math.exp(-x) + Math.exp(-9 * x) + Math.exp(-81 * x);
            }));
        }
        return density;
    }

    /** A few draws say little of one place, so places of like density are pooled, into ratios that fall with it. */
    private static double[] pooled(double[] drawn, double[] expected, double[] density) {
        int[] order = IntStream.range(0, drawn.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> density[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        Deque<Pool> pools = new ArrayDeque<>();
        int start = 0;
        while (start < order.length) {
            int end = start + Math.max(SMALLEST_POOL, start / 4);
            end = end + SMALLEST_POOL > order.length ? order.length : end;
            Pool pool = new Pool(
                    end - start,
                    Arrays.stream(order, start, end).mapToDouble(i -> drawn[i]).sum(),
                    Arrays.stream(order, start, end)
                            .mapToDouble(i -> expected[i])
                            .sum());
            while (!pools.isEmpty() && pools.getLast().ratio() < pool.ratio()) {
                Pool last = pools.removeLast();
                pool = new Pool(last.count + pool.count, last.drawn + pool.drawn, last.expected + pool.expected);
            }
            pools.addLast(pool);
            start = end;
        }
        double[] ratios = new double[drawn.length];
        int next = 0;
        for (Pool pool : pools) {
            for (int end = next + pool.count(); next < end; next++) {
                ratios[order[next]] = pool.ratio();
            }
        }
        return ratios;
    }
}
