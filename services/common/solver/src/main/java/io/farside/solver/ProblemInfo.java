package io.farside.solver;

import java.util.List;

/** A problem, described for a help text or a form. Its inputs are fields; its options are text. */
public record ProblemInfo(String name, String description, List<OptionInfo> inputs, List<OptionInfo> options) {}
