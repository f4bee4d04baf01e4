package io.farside.solver.internal.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some places, and the rectangle that holds them. */
record Tile(int[] members, double west, double east, double south, double north) {
    static Tile of(double[] x, double[] y, int[] members) {
        var across = Arrays.stream(members).mapToDouble(i -> x[i]).summaryStatistics();
        var up = Arrays.stream(members).mapToDouble(i -> y[i]).summaryStatistics();
        return new Tile(members, across.getMin(), across.getMax(), up.getMin(), up.getMax());
    }

    static Tile of(double[] x, double[] y) {
        return of(x, y, IntStream.range(0, x.length).toArray());
    }

    /** Halves the places until each part covers at most so many stations, or is no wider than {@code narrowest}. */
    static List<Tile> cover(double[] x, double[] y, Stations stations, int most, double narrowest) {
        List<Tile> tiles = new ArrayList<>();
        of(x, y).split(x, y, stations, IntStream.range(0, stations.size()).toArray(), most, narrowest, tiles);
        return tiles;
    }

    private void split(
            double[] x, double[] y, Stations stations, int[] near, int most, double narrowest, List<Tile> tiles) {
        // With a rim, or a row of places between two lines would cover nothing.
        int[] covered = Arrays.stream(near)
                .filter(i -> distance(stations.x()[i], stations.y()[i]) <= 0.05 * width())
                .toArray();
        double[] along = east - west >= north - south ? x : y;
        double middle = east - west >= north - south ? middleX() : middleY();
        int[] low = Arrays.stream(members).filter(i -> along[i] < middle).toArray();
        if (covered.length <= most || width() <= narrowest || low.length == 0) {
            tiles.add(this);
            return;
        }
        int[] high = Arrays.stream(members).filter(i -> along[i] >= middle).toArray();
        of(x, y, low).split(x, y, stations, covered, most, narrowest, tiles);
        of(x, y, high).split(x, y, stations, covered, most, narrowest, tiles);
    }

    double width() {
        return Math.max(east - west, north - south);
    }

    double middleX() {
        return (west + east) / 2;
    }

    double middleY() {
        return (south + north) / 2;
    }

    /** Zero inside. */
    double distance(double x, double y) {
        double across = x < west ? west - x : x > east ? x - east : 0;
        double up = y < south ? south - y : y > north ? y - north : 0;
        return Math.sqrt(across * across + up * up);
    }

    /** At most so many members, spread through the list without falling into step with a grid's rows. */
    int[] sample(int most) {
        double golden = (Math.sqrt(5) - 1) / 2;
        return members.length <= most
                ? members
                : IntStream.range(0, most)
                        .map(i -> members[(int) ((i + ((i + 1) * golden) % 1) * members.length / most)])
                        .toArray();
    }
}
