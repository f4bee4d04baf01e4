package io.farside.solver.internal.modal.settings;

import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.modal.problem.APriori;
import io.farside.solver.internal.numeric.SoftCache;
import io.farside.solver.internal.options.Constant;
import io.farside.solver.internal.options.ConstantReader;
import io.farside.solver.internal.options.Option;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.options.Temperature;
import io.farside.solver.internal.spectrum.Edge;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A problem and its options, checked as far as they can be without data.
 *
 * @param scale the data's, if the options show that it is a temperature
 */
public record Setup(
        ProblemKind kind,
        Physics physics,
        Geometry geometry,
        Tuning tuning,
        Optional<Temperature> scale,
        List<Constant> constants,
        Map<String, String> options) {
    public static final List<String> OPTIONAL_INPUTS = List.of(Option.GUESS.key(), Option.MASK.key(), Option.SD.key());

    /** Keeps every product of squares that the solver forms within a double. */
    private static final int MOST_DIGITS = 30;

    /** A stream asks for the same few with every frame. */
    private static final SoftCache<List<?>, Optional<Setup>> SHIFTED = new SoftCache<>(4096);

    public static Setup parse(ProblemKind kind, Map<String, String> options) {
        return parse(kind, new LinkedHashMap<>(options), Map.of());
    }

    /** With each constant so many spreads from its stated value; empty if no body has those. */
    public Optional<Setup> at(double[] deviations) {
        return SHIFTED.get(
                List.of(kind, options, Arrays.stream(deviations).boxed().toList()), key -> {
                    Map<String, Double> shifts = new HashMap<>();
                    IntStream.range(0, deviations.length)
                            .forEach(i -> shifts.put(constants.get(i).name(), deviations[i]));
                    Map<String, String> free = new HashMap<>(options);
                    free.remove(Option.GAMMA.key());
                    try {
                        return Optional.of(parse(kind, free, shifts));
                    } catch (InvalidInputException impossible) {
                        return Optional.empty();
                    }
                });
    }

    private static Setup parse(ProblemKind kind, Map<String, String> options, Map<String, Double> shifts) {
        OptionReader given = new OptionReader(kind.info(), options, MOST_DIGITS);
        ConstantReader constants = new ConstantReader(given, shifts);
        Physics physics = Physics.parse(kind, constants);
        Geometry geometry = Geometry.parse(constants);
        if (given.has(Option.AMBIENT)
                && physics.cooling().isEmpty()
                && geometry.edges().stream().noneMatch(Edge::isConvective)) {
            throw new InvalidInputException(
                    "ambient has no effect without convection, emissivity or convective edges.");
        }
        boolean wall = given.has(Option.LAYER) || given.has(Option.CONDUCTIVITY);
        Optional<Temperature> scale =
                Temperature.ofData(given).or(() -> wall ? Optional.of(Temperature.C) : Optional.empty());
        return new Setup(
                kind, physics, geometry, Tuning.parse(given, physics.inputs().size()), scale, constants.all(), options);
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
