package io.farside.solver.internal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.spectrum.Edge;
import java.util.List;
import java.util.Locale;

/**
 * The body that the options describe. Lists start with x, as users write them.
 *
 * @param spacings empty where the data's coordinates are to be used
 */
public record Geometry(List<Double> spacings, boolean nodes, List<Edge> edges) {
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
                edges.isEmpty() ? List.of(Edge.OPEN) : edges);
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
