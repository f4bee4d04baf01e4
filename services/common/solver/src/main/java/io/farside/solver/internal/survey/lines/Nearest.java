package io.farside.solver.internal.survey.lines;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the points that are nearest to a place, in a k-d tree. */
final class Nearest {
    private final double[] x;
    private final double[] y;

    /** Each range has its splitting point in the middle. */
    private final Integer[] tree;

    private final boolean[] splitsX;

    Nearest(double[] x, double[] y) {
        this.x = x;
        this.y = y;
        tree = IntStream.range(0, x.length).boxed().toArray(Integer[]::new);
        splitsX = new boolean[x.length];
        build(0, x.length);
    }

    private void build(int from, int to) {
        if (to - from > 1) {

            int middle = (from + to) >>> 1;
            splitsX[middle] = span(x, from, to) >= span(y, from, to);
            double[] along = splitsX[middle] ? x : y;
            Arrays.sort(tree, from, to, Comparator.comparingDouble(i -> along[i]));
            build(from, middle);
            build(middle + 1, to);
        }
    }

    private double span(double[] along, int from, int to) {
        var range = Arrays.stream(tree, from, to).mapToDouble(i -> along[i]).summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Nearest first. */
    int[] to(double atX, double atY, int count) {
        int[] found = new int[Math.min(count, x.length)];
        double[] squares = new double[found.length];
        Arrays.fill(squares, Double.POSITIVE_INFINITY);
        search(0, x.length, atX, atY, found, squares);
        return found;
    }

    private void search(int from, int to, double atX, double atY, int[] found, double[] squares) {
        if (from >= to) {
            return;
        }
        int middle = (from + to) >>> 1;
        int point = tree[middle];
        double square = (x[point] - atX) * (x[point] - atX) + (y[point] - atY) * (y[point] - atY);
        int last = found.length - 1;
        if (square < squares[last]) {
            int place = last;
            for (; place > 0 && squares[place - 1] > square; place--) {
                squares[place] = squares[place - 1];
                found[place] = found[place - 1];
            }
            squares[place] = square;
            found[place] = point;
        }
        double beyond = splitsX[middle] ? atX - x[point] : atY - y[point];
        search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, atX, atY, found, squares);
        if (beyond * beyond < squares[last]) {
            search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, atX, atY, found, squares);
        }
    }
}
