package io.farside.solver.internal.settings;

import io.farside.solver.internal.rule.APriori;
import java.util.Map;
import java.util.Optional;

/** A problem and its options, checked as far as they can be without data. */
public record Setup(ProblemKind kind, Physics physics, Geometry geometry, Tuning tuning) {
    public static Setup parse(String problem, Map<String, String> options) {
        ProblemKind kind = ProblemKind.named(problem);
        Given given = new Given(kind, options);
        Physics physics = Physics.parse(kind, given);
        return new Setup(
                kind,
                physics,
                Geometry.parse(given),
                Tuning.parse(given, physics.inputs().size()));
    }

    /** The stated standard deviation of an input's noise, or 0. */
    public double noise(String input) {
        return tuning.noise(physics.inputs().indexOf(input));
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
