package io.farside.solver.internal.engine;

import io.farside.solver.Field;
import io.farside.solver.Readings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;

/** One frame's measurements. There is a kind for each kind of {@link Needs}. */
public sealed interface Inputs {
    /** {@code vacant} gives, for each input from live sensors, the samples where there is none. It is empty for files. */
    record Fields(Map<String, Field> byName, Map<String, BitSet> vacant) implements Inputs {
        public Fields(Map<String, Field> byName) {
            this(byName, Map.of());
        }
    }

    /** A log. Its time 0 is {@code origin}, in nanoseconds since 1970. */
    record Rows(Readings readings, long origin) implements Inputs {
        /** Counted from another origin. Times become whole nanoseconds, so that a row has one time in any frame. */
        public Readings since(long other) {
            double[] times = Arrays.stream(readings.times())
                    .map(time -> (origin - other + Math.round(time * 1e9)) / 1e9)
                    .toArray();
            return new Readings(times, readings.values(), readings.degree());
        }
    }
}
