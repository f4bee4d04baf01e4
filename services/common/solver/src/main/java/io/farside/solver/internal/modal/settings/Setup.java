package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.modal.problem.APriori;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.spectrum.Edge;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A problem and its options, checked as far as they can be without data. */
public record Setup(ProblemKind kind, Physics physics, Geometry geometry, Tuning tuning) {
    public static final List<String> OPTIONAL_INPUTS = List.of(Option.GUESS.key(), Option.MASK.key());

    /** Keeps every product of squares that the solver forms within a double. */
    private static final int MOST_DIGITS = 30;

    public static Setup parse(ProblemKind kind, Map<String, String> options) {
        OptionReader given = new OptionReader(kind.info(), options, MOST_DIGITS);
        Physics physics = Physics.parse(kind, given);
        Geometry geometry = Geometry.parse(given);
        if (given.has(Option.AMBIENT)
                && physics.cooling().isEmpty()
                && geometry.edges().stream().noneMatch(Edge::isConvective)) {
            throw new InvalidInputException(
                    "ambient has no effect without convection, emissivity or convective edges.");
        }
        return new Setup(
                kind, physics, geometry, Tuning.parse(given, physics.inputs().size()));
    }

    /** The measured fields, then any map of the material. */
    public List<String> requiredInputs() {
        return Stream.concat(physics.inputs().stream(), physics.materialMap().stream())
                .toList();
    }

    /** The stated standard deviation of an input's noise, or 0. */
    public double noise(String input) {
        return physics.inputs().contains(input) ? tuning.noise(physics.inputs().indexOf(input)) : 0;
    }

    public Optional<APriori> aPriori() {
        return tuning.bound()
                .map(bound -> new APriori(
                        noise(physics.primary()),
                        physics.auxiliary().map(this::noise).orElse(0.0),
                        bound,
                        tuning.smoothness().orElseThrow()));
    }
}
