package io.farside.solver;

import io.farside.solver.internal.Problems;
import io.farside.solver.internal.engine.ProblemType;
import java.util.List;

/** A problem, described for a help text or a form. Its inputs are fields; its options are text. */
public record ProblemInfo(String name, String description, List<OptionInfo> inputs, List<OptionInfo> options) {
    /** Those of {@link Settings}, and then sideways heat. */
    public static List<ProblemInfo> all() {
        return Problems.ALL.stream().map(ProblemType::info).toList();
    }
}
