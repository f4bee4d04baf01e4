package io.farside.solver.internal.spectrum;

import io.farside.solver.Layout;
import java.util.List;

/** A rectangular body in one to three dimensions. Its modes are products of its axes' modes; axes come slowest first. */
public record Box(List<BoxAxis> axes) {
    public Box {
        axes = List.copyOf(axes);
    }

    public int dimensions() {
        return axes.size();
    }

    public BoxAxis axis(int index) {
        return axes.get(index);
    }

    public Layout.Grid grid() {
        return new Layout.Grid(axes.stream().map(BoxAxis::samples).toList());
    }

    /** The volume in cells: the sum of squares of a field whose root mean square is 1. */
    public double cells() {
        return axes.stream().mapToDouble(BoxAxis::intervals).reduce(1, (a, b) -> a * b);
    }

    public int modeCount() {
        return axes.stream().mapToInt(BoxAxis::modeCount).reduce(1, Math::multiplyExact);
    }

    public double lowestWavenumber() {
        return Math.sqrt(
                axes.stream().mapToDouble(a -> Math.pow(a.wavenumber(0), 2)).sum());
    }

    public double highestWavenumber() {
        return Math.sqrt(axes.stream()
                .mapToDouble(a -> Math.pow(a.wavenumber(a.modeCount() - 1), 2))
                .sum());
    }

    /** The wavenumber of half a wave along the longest axis. */
    public double fundamental() {
        return Math.PI / axes.stream().mapToDouble(BoxAxis::length).max().orElseThrow();
    }

    public double finestSpacing() {
        return axes.stream().mapToDouble(BoxAxis::spacing).min().orElseThrow();
    }

    /** The modes whose wavenumber is at most {@code limit}, and always the lowest. */
    public Modes modes(double limit) {
        return Modes.of(this, limit);
    }

    /** A wavenumber below which lie at least {@code count} modes, or all of them. */
    public double limitHolding(int count) {
        double limit = Math.max(fundamental(), lowestWavenumber());
        while (limit < highestWavenumber() && modes(limit).size() < count) {
            limit *= 1.2;
        }
        return Math.min(limit, highestWavenumber());
    }

    /** The samples times their quadrature weights, whose projection on the modes gives the coefficients. */
    public double[] weighted(double[] values) {
        if (axes.stream().noneMatch(BoxAxis::nodes)) {
            return values;
        }
        double[] weighted = values.clone();
        int stride = values.length;
        for (BoxAxis axis : axes) {
            stride /= axis.count();
            for (int i = 0; axis.nodes() && i < weighted.length; i++) {
                int sample = i / stride % axis.count();
                weighted[i] *= sample == 0 || sample == axis.count() - 1 ? 0.5 : 1;
            }
        }
        return weighted;
    }
}
