package io.farside.solver.internal.modal.gaps;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Basis;
import io.farside.solver.internal.spectrum.Box;
import io.farside.solver.internal.spectrum.BoxAxis;
import io.farside.solver.internal.spectrum.Edge;
import io.farside.solver.internal.spectrum.Modes;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Overlaps of plain waves. A product of two is a sum of waves of up to twice the wavenumber, so
 * the samples' sums of those waves (their moments) hold every overlap, whatever the number of samples.
 */
final class MomentOverlaps implements Overlaps {
    /** The product of two of an axis's modes, as a sum of two of the doubled axis's. */
    private record Product(int first, double firstFactor, int second, double secondFactor) {}

    private static final double TWICE = 2.001; // A little over, so that rounding loses no wave
    private static final double ONCE = 1.0001; // The same
    private static final double NEARLY_SYMMETRIC = 0.06; // The largest odd moment over the constant one; empirical

    private final Box box;
    private final Modes waves;
    private final double[] moments;
    private final int[] extents;
    private final double[] table;
    private volatile double @Nullable [] quadrature;

    MomentOverlaps(Coverage coverage, double maxWavenumber) {
        box = coverage.spectrum().box();
        waves = doubled(box, maxWavenumber).modes(TWICE * maxWavenumber);
        moments = Basis.of(waves, coverage.layout()).project(coverage.weights());
        extents = grid().shape();
        table = new double[grid().size()];
        int[] positions = waves.positions(extents);
        for (int wave = 0; wave < moments.length; wave++) {
            table[positions[wave]] = moments[wave];
        }
    }

    /** A box with the same walls, and just enough cells to hold the products of modes up to {@code limit}. */
    static Box doubled(Box box, double maxWavenumber) {
        return new Box(box.axes().stream()
                .map(axis -> {
                    int quarterWaves = axis.quarterWaves(Math.max(axis.modesUpTo(ONCE * maxWavenumber) - 1, 0));
                    int cells = BoxAxis.smoothCount(quarterWaves + 2, 1);
                    double spacing = axis.length() / cells;
                    Edge edge = axis.isPeriodic() ? Edge.PERIODIC : Edge.INSULATED;
                    double origin = axis.wall() + (axis.isPeriodic() ? 0 : spacing / 2);
                    return new BoxAxis(cells, spacing, origin, edge, edge, false);
                })
                .toList());
    }

    /** A coarse grid on which {@link #quadrature} gives the same overlaps as the samples. */
    Layout.Grid grid() {
        return waves.spectrum().box().grid();
    }

    /** Shared, and never written to. */
    double[] quadrature() {
        double[] known = quadrature;
        if (known == null) {
            known = Basis.of(waves, grid()).evaluate(moments);
            quadrature = known;
        }
        return known;
    }

    @Override
    public long numbers() {
        return moments.length + 2L * table.length;
    }

    @Override
    public double[] density(Layout where, DoubleUnaryOperator filter) {
        double[] filtered = moments.clone();
        Arrays.setAll(filtered, wave -> moments[wave] * filter.applyAsDouble(waves.wavenumber(wave)));
        return Basis.of(waves, where).evaluate(filtered);
    }

    @Override
    public boolean isSymmetric(int index) {
        BoxAxis axis = box.axis(index);
        return axis.hasLikeWalls()
                && IntStream.range(0, moments.length)
                        .filter(wave -> waves.index(index, wave) % 2 == 1)
                        .noneMatch(wave -> Math.abs(moments[wave]) > NEARLY_SYMMETRIC * moments[0]);
    }

    @Override
    public double[][] among(Modes modes, int[] chosen) {
        Product[][][] products = new Product[extents.length][][];
        for (int axis = 0; axis < extents.length; axis++) {
            int used = 0;
            for (int mode : chosen) {
                used = Math.max(used, modes.index(axis, mode) + 1);
            }
            products[axis] = new Product[used][used];
        }
        double[][] overlaps = new double[chosen.length][chosen.length];
        Product[] factors = new Product[extents.length];
        for (int row = 0; row < chosen.length; row++) {
            for (int column = row; column < chosen.length; column++) {
                for (int axis = 0; axis < factors.length; axis++) {
                    int first = modes.index(axis, chosen[row]);
                    int second = modes.index(axis, chosen[column]);
                    Product[] known = products[axis][first];
                    factors[axis] = known[second] != null ? known[second] : product(axis, first, second);
                    known[second] = factors[axis];
                }
                overlaps[row][column] = sum(factors, 0, 0);
            }
        }
        return overlaps;
    }

    private double sum(Product[] factors, int axis, int position) {
        Product product = factors[axis];
        int start = position * extents[axis];
        if (axis == factors.length - 1) {
            return product.firstFactor() * table[start + product.first()]
                    + product.secondFactor() * table[start + product.second()];
        }
        return product.firstFactor() * sum(factors, axis + 1, start + product.first())
                + product.secondFactor() * sum(factors, axis + 1, start + product.second());
    }

    private Product product(int index, int first, int second) {
        BoxAxis axis = box.axis(index);
        BoxAxis doubled = waves.spectrum().box().axis(index);
        int sum = axis.quarterWaves(first) + axis.quarterWaves(second);
        int difference = axis.quarterWaves(first) - axis.quarterWaves(second);
        boolean mixed = axis.isSine(first) != axis.isSine(second);
        // cos a cos b and sin a sin b are (cos(a − b) ± cos(a + b))/2; sin a cos b is (sin(a + b) + sin(a − b))/2.
        double sumSign = !mixed && axis.isSine(first) ? -1 : 1;
        double differenceSign = mixed ? Integer.signum(difference) * (axis.isSine(first) ? 1 : -1) : 1;
        double half = axis.amplitude(first) * axis.amplitude(second) / 2;
        int sumWave = wave(doubled, sum, mixed);
        int differenceWave = wave(doubled, Math.abs(difference), mixed);
        double sumFactor = sumSign * half / doubled.amplitude(sumWave);
        double differenceFactor = differenceSign * half / doubled.amplitude(differenceWave);
        return new Product(sumWave, sumFactor, differenceWave, differenceFactor);
    }

    private static int wave(BoxAxis doubled, int quarterWaves, boolean sine) {
        return quarterWaves / 2 - (doubled.isPeriodic() && quarterWaves > 0 && !sine ? 1 : 0);
    }
}
