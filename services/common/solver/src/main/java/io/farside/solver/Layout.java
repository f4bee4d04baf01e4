package io.farside.solver;

import java.util.Arrays;
import java.util.List;

/** Where a field's samples lie, in one to three dimensions. Lengths are in metres. */
public sealed interface Layout {
    int size();

    int dimensions();

    /**
     * Evenly spaced positions, ascending from {@code origin}.
     *
     * @param spacing positive, or NaN where the source does not say
     */
    record Axis(int count, double spacing, double origin) {}

    /** A regular grid. Axes are listed slowest first (z, y, x), so x runs along a row. */
    record Grid(List<Axis> axes) implements Layout {
        public Grid {
            axes = List.copyOf(axes);
        }

        /** A grid of this shape, rows first, whose spacing is not known. */
        public static Grid ofShape(int... shape) {
            return new Grid(Arrays.stream(shape)
                    .mapToObj(count -> new Axis(count, Double.NaN, 0))
                    .toList());
        }

        public int[] shape() {
            int[] shape = new int[axes.size()];
            for (int index = 0; index < shape.length; index++) {
                shape[index] = axes.get(index).count();
            }
            return shape;
        }

        @Override
        public int size() {
            int size = 1;
            for (Axis axis : axes) {
                size = Math.multiplyExact(size, axis.count());
            }
            return size;
        }

        @Override
        public int dimensions() {
            return axes.size();
        }
    }

    /**
     * Sensors at any positions.
     *
     * @param coordinates x[, y[, z]] of the first sensor, then of the second, and so on
     */
    record Points(int dimensions, double[] coordinates) implements Layout {
        @Override
        public int size() {
            return coordinates.length / dimensions;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Points points
                    && dimensions == points.dimensions
                    && Arrays.equals(coordinates, points.coordinates);
        }

        @Override
        public int hashCode() {
            return 31 * dimensions + Arrays.hashCode(coordinates);
        }
    }
}
