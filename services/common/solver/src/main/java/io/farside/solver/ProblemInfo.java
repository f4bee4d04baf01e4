package io.farside.solver;

import java.util.List;
import java.util.stream.Stream;

/** A problem, described for a help text or a form. Its inputs are fields; its options are text. */
public record ProblemInfo(String name, String description, List<OptionInfo> inputs, List<OptionInfo> options) {
    /** Those of {@link Settings}, and then sideways heat. */
    public static List<ProblemInfo> all() {
        return Stream.concat(Settings.problems().stream(), Stream.of(SidewaysHeat.PROBLEM))
                .toList();
    }
}
