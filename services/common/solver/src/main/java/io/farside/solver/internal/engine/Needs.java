package io.farside.solver.internal.engine;

import io.farside.solver.internal.options.Option;
import java.util.List;
import java.util.Optional;

/** The kind of input that an engine takes, which decides how files and live sensors become its {@link Inputs}. */
public sealed interface Needs {
    /** The names of the files that a frame must have. The result is arranged like the first. */
    List<String> required();

    default List<String> optional() {
        return List.of();
    }

    /** Where the inputs are one field at two times, the option that says how far apart those are. */
    default Optional<Option> lag() {
        return Optional.empty();
    }

    record Fields(List<String> required, List<String> optional, Optional<Option> lag) implements Needs {}

    /** Columns of a log, with their depths in metres. */
    record Log(List<String> sensors, double[] depths) implements Needs {
        @Override
        public List<String> required() {
            return List.of(Option.LOG.key());
        }
    }
}
