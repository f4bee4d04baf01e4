package io.farside.solver.internal;

import io.farside.solver.ShapeStore;
import io.farside.solver.internal.engine.Needs;
import io.farside.solver.internal.engine.ProblemType;
import io.farside.solver.internal.engine.Sought;
import io.farside.solver.internal.modal.ModalEngine;
import io.farside.solver.internal.options.OptionReader;
import io.farside.solver.internal.sideways.SidewaysEngine;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The registry: every problem that the command line, the services and the page offer. */
public final class Problems {
    public static final List<ProblemType> ALL = Stream.of(ModalEngine.PROBLEMS, List.of(SidewaysEngine.PROBLEM))
            .flatMap(List::stream)
            .map(PotentialEngine::offeredBy)
            .toList();

    private Problems() {}

    /** Checks a problem's options, and says what a frame must bring under them. */
    public static Needs needs(String problem, Map<String, String> options) {
        return named(problem).engine().create(options, false, ShapeStore.NONE).needs();
    }

    /** Throws {@code InvalidInputException}, listing the names that there are. */
    public static ProblemType named(String name) {
        return OptionReader.oneOf("problem", name, ALL, type -> type.info().name());
    }

    /** Empty for a problem of a later release, whose stream must not keep the others off the page. */
    public static Optional<ProblemType> find(String name) {
        return ALL.stream().filter(type -> type.info().name().equals(name)).findFirst();
    }

    public static Sought sought(String problem, Map<String, String> options) {
        return find(problem).map(type -> type.sought().apply(options)).orElse(Sought.VALUE);
    }
}
