package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.modal.problem.Cauchy;
import io.farside.solver.internal.modal.problem.Wall;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Dimension;
import io.farside.solver.internal.options.Doubt;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.options.Temperature;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the Cauchy problem's options: the wall, what is known at its measured face, and what is wanted. */
final class WallPhysics {
    private WallPhysics() {}

    static Physics parse(ConstantReader constants) {
        OptionReader given = constants.options();
        if (given.has(Option.TO_HEIGHT)) {
            throw new InvalidInputException(
                    "toHeight is for surveys, which the command line and streams solve. Here, give depth.");
        }
        boolean cooled = given.has(Option.CONVECTION) || given.has(Option.EMISSIVITY);
        boolean decaying = given.flag(Option.DECAYING);
        boolean flux = given.flag(Option.MEASURED_FLUX);
        long stated = Stream.of(given.flag(Option.INSULATED), decaying, cooled, flux)
                .filter(set -> set)
                .count();
        if (stated > 1) {
            throw new InvalidInputException(
                    "insulated, decaying, convection and flux each state the gradient. Give only one.");
        }
        String want = given.choice(Option.WANT, "value", "gradient", "flux");
        Wall wall = wall(constants, cooled || flux || want.equals("flux"));
        if (decaying && (wall.isPipe() || wall.layers().size() > 1)) {
            throw new InvalidInputException("decaying is for a field in open space, not for layers or a pipe.");
        }
        double degree = Temperature.ofData(given).orElse(Temperature.C).degree();
        Optional<Cooling> cooling = cooled ? Optional.of(new Cooling(constants)) : Optional.empty();
        double outputScale = switch (want) {
            case "value" -> 0;
            case "flux" -> degree;
            default -> 1 / wall.layers().get(wall.layers().size() - 1).conductivity();
        };
        Cauchy cauchy = new Cauchy(
                wall,
                decaying,
                cooling.map(Cooling::slope).orElse(0.0),
                flux ? 1 / degree : wall.layers().get(0).conductivity(),
                outputScale / wall.areaRatio());
        String value = Option.VALUE.key();
        List<String> inputs =
                stated > 0 && !flux ? List.of(value) : List.of(value, (flux ? Option.FLUX : Option.GRADIENT).key());
        return new Physics(
                inputs, value, cooling, Optional.empty(), reach(wall, decaying), (lowest, material) -> cauchy);
    }

    /** A potential's influence falls off as a power of distance. A wall's falls exponentially, but a shell spreads it. */
    private static double reach(Wall wall, boolean decaying) {
        double along = wall.layers().stream()
                .mapToDouble(layer -> layer.thickness() * layer.conductivity())
                .sum();
        double across = wall.layers().stream()
                .mapToDouble(layer -> layer.thickness() / layer.conductivity())
                .sum();
        return (decaying ? 50 : 5) * Math.sqrt(along * across);
    }

    private static Wall wall(ConstantReader constants, boolean needsConductivity) {
        OptionReader given = constants.options();
        List<Wall.Layer> layers = given.each(Option.LAYER, (name, text) -> layer(constants, name, text));
        if (layers.isEmpty()) {
            if (needsConductivity && !given.has(Option.CONDUCTIVITY)) {
                throw new InvalidInputException(
                        "Heat flux, convection and radiation need conductivity, in W/(m K), or else layer.");
            }
            layers = List.of(new Wall.Layer(
                    constants.required(Option.DEPTH, Doubt.SIZE),
                    constants.optional(Option.CONDUCTIVITY, Doubt.MATERIAL).orElse(1.0)));
        } else if (given.has(Option.DEPTH) || given.has(Option.CONDUCTIVITY)) {
            throw new InvalidInputException("layer takes the place of depth and conductivity. Leave those out.");
        }
        Wall wall = new Wall(
                layers, constants.optional(Option.OUTER_RADIUS, Doubt.SIZE).orElse(Double.POSITIVE_INFINITY));
        if (wall.areaRatio() < 1e-3) {
            throw new InvalidInputException("The wall is " + wall.depth()
                    + " m thick, which leaves no bore in an outerRadius of " + wall.outerRadius() + " m.");
        }
        return wall;
    }

    private static Wall.Layer layer(ConstantReader constants, String name, String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 2) {
            throw new InvalidInputException(
                    "layer takes THICKNESS:CONDUCTIVITY, such as 10mm:45, but has '" + text + "'.");
        }
        return new Wall.Layer(
                constants.positive(name + ".thickness", Doubt.SIZE, Dimension.LENGTH, parts[0]),
                constants.positive(name + ".conductivity", Doubt.MATERIAL, Dimension.CONDUCTIVITY, parts[1]));
    }
}
