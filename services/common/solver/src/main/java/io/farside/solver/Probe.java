package io.farside.solver;

import io.farside.solver.internal.options.Dimension;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A virtual sensor on a result: its value at a point, or its mean, minimum or maximum over a box.
 *
 * @param from the point or one corner, in metres, x first; empty for the whole result
 * @param to the opposite corner; empty for a point and for the whole result
 */
public record Probe(Statistic statistic, List<Double> from, List<Double> to) {
    public enum Statistic {
        POINT,
        MEAN,
        MIN,
        MAX
    }

    public Probe {
        from = List.copyOf(from);
        to = List.copyOf(to);
        if (statistic == Statistic.POINT ? from.isEmpty() || !to.isEmpty() : from.size() != to.size()) {
            throw new InvalidInputException(
                    "A point probe takes one position. Any other takes two opposite corners, or none for the whole field.");
        }
    }

    /** Reads a probe as users write it: "mean", "10mm,0", "30mm,25mm". An absent position is empty. */
    public static Probe parse(String statistic, String from, String to) {
        return Arrays.stream(Statistic.values())
                .filter(known -> known.name().toLowerCase(Locale.ROOT).equals(statistic))
                .findFirst()
                .map(known -> new Probe(known, position(from), position(to)))
                .orElseThrow(() -> new InvalidInputException(
                        "A probe must be one of point, mean, min, max, but is '" + statistic + "'."));
    }

    private static List<Double> position(String text) {
        return text.isBlank()
                ? List.of()
                : Arrays.stream(text.split(",", -1))
                        .map(part -> Dimension.LENGTH.parse("A probe's coordinate", part))
                        .toList();
    }
}
