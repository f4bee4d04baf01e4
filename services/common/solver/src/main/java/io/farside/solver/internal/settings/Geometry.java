package io.farside.solver.internal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.spectrum.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The body that the options describe. Lists start with x, as users write them.
 *
 * @param spacings empty where the data's coordinates are to be used
 * @param grid where the result is wanted, slowest axis first; empty for the samples' own places
 */
public record Geometry(List<Double> spacings, boolean nodes, List<Edge> edges, List<Layout.Axis> grid) {
    private static final double LARGEST_GRID = 1 << 24;

    static Geometry parse(Given given) {
        List<Double> spacings = given.list(Option.SPACING).stream()
                .map(text -> Given.positive(Option.SPACING, Dimension.LENGTH, text))
                .toList();
        List<Edge> edges = given.list(Option.EDGES).stream().map(Geometry::edge).toList();
        if (spacings.size() > 3) {
            throw new InvalidInputException("spacing takes at most 3 lengths, but has " + spacings.size() + ".");
        }
        if (edges.size() == 5 || edges.size() > 6) {
            throw new InvalidInputException(
                    "edges takes one kind, one for each axis or one for each side, but has " + edges.size() + ".");
        }
        return new Geometry(
                spacings,
                given.choice(Option.SAMPLES, "cells", "nodes").equals("nodes"),
                edges.isEmpty() ? List.of(Edge.OPEN) : edges,
                grid(given.list(Option.GRID)));
    }

    private static List<Layout.Axis> grid(List<String> ranges) {
        List<Layout.Axis> axes = new ArrayList<>();
        double size = 1;
        for (String range : ranges) {
            String[] parts = range.split(":", -1);
            if (parts.length != 3 || !parts[2].strip().matches("[1-9]\\d{0,8}")) {
                throw new InvalidInputException(
                        "grid takes FROM:TO:COUNT for each axis, such as 0:50mm:51, but has '" + range + "'.");
            }
            double from = Dimension.LENGTH.parse("The start of grid", parts[0]);
            double to = Dimension.LENGTH.parse("The end of grid", parts[1]);
            int count = Integer.parseInt(parts[2].strip());
            if (count == 1 ? from != to : from >= to) {
                throw new InvalidInputException("grid has '" + range
                        + "'. A range must ascend, or start and end at the same place with a count of 1.");
            }
            axes.add(0, new Layout.Axis(count, count == 1 ? 1 : (to - from) / (count - 1), from));
            size *= count;
        }
        if (size > LARGEST_GRID) {
            throw new InvalidInputException("grid may have at most " + (long) LARGEST_GRID + " points.");
        }
        return axes;
    }

    private static Edge edge(String text) {
        String kind = text.toLowerCase(Locale.ROOT);
        if (kind.startsWith("fixed:")) {
            return Edge.fixed(Dimension.NUMBER.parse("The value of fixed edges", text.substring("fixed:".length())));
        }
        return switch (kind) {
            case "open" -> Edge.OPEN;
            case "insulated" -> Edge.INSULATED;
            case "periodic" -> Edge.PERIODIC;
            default ->
                throw new InvalidInputException(
                        "edges must be open, insulated, fixed:VALUE or periodic, but has '" + text + "'.");
        };
    }

    /** The edge on one side of an axis; x is axis 0 here. */
    public Edge edge(int axis, boolean high, int dimensions) {
        if (edges.size() == 2 * dimensions) {
            return edges.get(2 * axis + (high ? 1 : 0));
        }
        if (edges.size() == 1 || edges.size() == dimensions) {
            return edges.get(axis % edges.size());
        }
        throw new InvalidInputException("edges lists " + edges.size() + " kinds, but the data is " + dimensions
                + "-D. Give one for all sides, one for each axis, or " + 2 * dimensions + ", one for each side.");
    }
}
