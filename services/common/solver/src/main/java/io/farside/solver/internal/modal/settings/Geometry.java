package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Layout;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.spectrum.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The body that the options describe. Lists start with x, as users write them.
 *
 * @param spacings empty where the data's coordinates are to be used
 * @param grid where the result is wanted, slowest axis first; empty for the samples' own places
 * @param outerRadius that of a pipe, round which x runs; spacings and edges are then those along it
 * @param modes how many to compute for a shape
 */
public record Geometry(
        List<Double> spacings,
        boolean nodes,
        List<Edge> edges,
        List<Layout.Axis> grid,
        Optional<Double> outerRadius,
        Optional<Integer> modes) {
    private static final int MOST_MODES = 3000;
    private static final double LARGEST_GRID = 1 << 24;

    static Geometry parse(ConstantReader constants) {
        OptionReader given = constants.options();
        List<Double> spacings = given.each(
                Option.SPACING, (name, text) -> constants.positive(name, Doubt.SPACING, Dimension.LENGTH, text));
        List<Edge> edges = given.each(Option.EDGES, (name, text) -> edge(constants, name, text));
        if (spacings.size() > 3) {
            throw new InvalidInputException("spacing takes at most 3 lengths, but has " + spacings.size() + ".");
        }
        if (edges.size() == 5 || edges.size() > 6) {
            throw new InvalidInputException(
                    "edges takes one kind, one for each axis or one for each side, but has " + edges.size() + ".");
        }
        Optional<Double> outerRadius = constants.optional(Option.OUTER_RADIUS, Doubt.SIZE);
        if (outerRadius.isPresent() && (edges.size() > 2 || spacings.size() > 1)) {
            throw new InvalidInputException(
                    "For a pipe, spacing is the one distance between rows, and edges describes its two ends.");
        }
        return new Geometry(
                spacings,
                given.choice(Option.SAMPLES, "cells", "nodes").equals("nodes"),
                edges.isEmpty() ? List.of(Edge.OPEN) : edges,
                grid(given.list(Option.GRID)),
                outerRadius,
                given.text(Option.MODES).map(Geometry::modes));
    }

    private static int modes(String text) {
        if (!text.matches("[1-9]\\d{0,3}") || Integer.parseInt(text) < 3 || Integer.parseInt(text) > MOST_MODES) {
            throw new InvalidInputException(
                    "modes must be a whole number from 3 to " + MOST_MODES + ", but is '" + text + "'.");
        }
        return Integer.parseInt(text);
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

    private static Edge edge(ConstantReader constants, String name, String text) {
        String kind = text.toLowerCase(Locale.ROOT);
        if (kind.startsWith("fixed:")) {
            return Edge.fixed(constants.temperature(
                    name, "The value of fixed edges", Doubt.EDGE, text.substring("fixed:".length())));
        }
        if (kind.startsWith("convective:")) {
            double cooling = constants.positive(
                    name, Doubt.COOLING, Dimension.WAVENUMBER, text.substring("convective:".length()));
            return new Edge(Edge.Kind.CONVECTIVE, constants.ambient("A convective edge"), cooling);
        }
        return switch (kind) {
            case "open" -> Edge.OPEN;
            case "insulated" -> Edge.INSULATED;
            case "periodic" -> Edge.PERIODIC;
            default ->
                throw new InvalidInputException(
                        "edges must be open, insulated, fixed:VALUE, periodic or convective:B, but has '" + text
                                + "'.");
        };
    }

    /** The length of an axis that runs once round a pipe; x is axis 0 here. */
    public Optional<Double> circumference(int axis) {
        return outerRadius.filter(radius -> axis == 0).map(radius -> 2 * Math.PI * radius);
    }

    /** The edge on one side of an axis; x is axis 0 here. */
    public Edge edge(int axis, boolean high, int dimensions) {
        if (outerRadius.isPresent()) {
            return axis == 0 ? Edge.PERIODIC : edges.get(high ? edges.size() - 1 : 0);
        }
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
