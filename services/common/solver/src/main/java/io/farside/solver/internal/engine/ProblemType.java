package io.farside.solver.internal.engine;

import io.farside.solver.ProblemInfo;
import io.farside.solver.ShapeStore;
import java.util.Map;
import java.util.function.Function;

/**
 * A problem's entry in the registry.
 *
 * @param purpose a caption for its results
 * @param sought from options that need not have been checked
 */
public record ProblemType(
        ProblemInfo info,
        String purpose,
        Result.Kind result,
        Function<Map<String, String>, Sought> sought,
        Factory engine) {
    public interface Factory {
        /**
         * Throws {@code InvalidInputException}, naming the option that is unknown, missing or wrong.
         *
         * @param learns whether frames are a series, each solved in the light of those before
         */
        Engine<?, ?, ?> create(Map<String, String> options, boolean learns, ShapeStore shapes);
    }
}
