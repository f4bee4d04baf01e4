package io.farside.solver.internal.survey;

import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Positions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A layout's samples on the map. On a profile, y is 0. */
record Places(double[] x, double[] y, int dimensions) {
    /** Of the axes along which the samples spread. */
    static Places spanned(Layout layout) {
        return of(
                layout,
                axes(layout).stream()
                        .filter(along -> Arrays.stream(along).anyMatch(at -> at != along[0]))
                        .toList());
    }

    /** A result's grid has an axis for each that the stations spread along, even if it has one point there. */
    static Places of(Layout target, boolean profile) {
        return target.dimensions() == (profile ? 1 : 2) ? of(target, axes(target)) : spanned(target);
    }

    private static List<double[]> axes(Layout layout) {
        return IntStream.range(0, layout.dimensions())
                .mapToObj(axis -> Positions.along(layout, layout.dimensions() - 1 - axis))
                .toList();
    }

    private static Places of(Layout layout, List<double[]> axes) {
        double[] none = new double[layout.size()];
        return new Places(axes.isEmpty() ? none : axes.get(0), axes.size() < 2 ? none : axes.get(1), axes.size());
    }
}
