package io.farside.solver.internal.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The places that were read, and what was read there.
 *
 * @param z upwards, from the readings' mean height
 * @param noise each reading's variance, as a multiple of the usual one
 * @param lines for each way in which the stations may form lines, the line of each
 * @param profile whether they lie along x, across sources that go on for ever in y
 */
public record Stations(
        double[] x, double[] y, double[] z, double[] value, double[] noise, List<int[]> lines, boolean profile) {
    int size() {
        return x.length;
    }

    /** About the distance between stations, if they were spread evenly. */
    double step() {
        return Tile.of(x, y).width() / (profile ? size() : Math.sqrt(size()));
    }

    double apart(int i, int j) {
        return Math.sqrt((x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]));
    }

    Stations only(int[] kept) {
        List<int[]> own = lines.stream()
                .map(line -> Arrays.stream(kept).map(i -> line[i]).toArray())
                .toList();
        return new Stations(
                pick(x, kept), pick(y, kept), pick(z, kept), pick(value, kept), pick(noise, kept), own, profile);
    }

    static double[] pick(double[] values, int[] kept) {
        return Arrays.stream(kept).mapToDouble(i -> values[i]).toArray();
    }

    /** That of most of a family's lines, in radians from x. */
    double bearing(int family) {
        Map<Integer, Integer> firsts = new HashMap<>();
        double cosines = 0;
        double sines = 0;
        for (int i = 0; i < size(); i++) {
            int first = firsts.merge(lines.get(family)[i], i, Math::min);
            cosines += Math.pow(x[i] - x[first], 2) - Math.pow(y[i] - y[first], 2);
            sines += 2 * (x[i] - x[first]) * (y[i] - y[first]);
        }
        return Math.atan2(sines, cosines) / 2;
    }

    /** With one mean for the stations that share a cube of this width, and their line in each of these families. */
    Stations merged(double width, int[] families) {
        Map<List<Long>, List<Integer>> cubes = new LinkedHashMap<>();
        for (int i = 0; i < size(); i++) {
            List<Long> key = new ArrayList<>(
                    List.of(Math.round(x[i] / width), Math.round(y[i] / width), Math.round(z[i] / width)));
            for (int family : families) {
                key.add((long) lines.get(family)[i]);
            }
            cubes.computeIfAbsent(key, unused -> new ArrayList<>()).add(i);
        }
        List<List<Integer>> groups = List.copyOf(cubes.values());
        Stations means = only(groups.stream().mapToInt(group -> group.get(0)).toArray());
        IntStream.range(0, groups.size()).forEach(at -> {
            List<Integer> group = groups.get(at);
            means.noise[at] = 1 / group.stream().mapToDouble(i -> 1 / noise[i]).sum();
            means.x[at] = weighted(x, group) * means.noise[at];
            means.y[at] = weighted(y, group) * means.noise[at];
            means.z[at] = weighted(z, group) * means.noise[at];
            means.value[at] = weighted(value, group) * means.noise[at];
        });
        return means;
    }

    private double weighted(double[] values, List<Integer> group) {
        return group.stream().mapToDouble(i -> values[i] / noise[i]).sum();
    }
}
