package io.farside.ingest.window;

import io.farside.events.v1.StreamDefinition;
import io.farside.events.v1.WindowMeans;
import io.farside.ingest.sensor.Units;
import io.farside.solver.InvalidInputException;
import java.util.Optional;

/** Remembers a wave stream's windows until the one that is the stream's {@code time} later has closed. */
public final class WavePairs {
    private static final int MOST_WINDOWS_APART = 1000;

    private WavePairs() {}

    public static boolean appliesTo(String problem) {
        return problem.equals("wave");
    }

    /** Nanoseconds between the snapshots. Throws {@link InvalidInputException} if windows cannot be that far apart. */
    public static long lag(StreamDefinition stream) {
        long lag = Units.nanos("'time'", stream.getOptionsOrThrow("time"));
        long window = stream.getLive().getWindowNanos();
        if (lag < window || lag % window != 0 || lag / window > MOST_WINDOWS_APART) {
            throw new InvalidInputException("A wave stream pairs windows that are its 'time' apart, so 'time' ("
                    + Units.seconds(lag) + ") must be a whole number of windows (" + Units.seconds(window)
                    + "), from 1 to " + MOST_WINDOWS_APART + ".");
        }
        return lag;
    }

    /** Remembers this window, and returns the one that started {@code lag} before it. */
    static Optional<WindowMeans> exchange(long start, WindowMeans means, long lag, PrefixedStore memory) {
        Optional<WindowMeans> earlier = memory.get(Long.toString(start - lag), WindowMeans.parser());
        memory.keys().stream().filter(key -> Long.parseLong(key) <= start - lag).forEach(memory::delete);
        memory.put(Long.toString(start), means);
        return earlier;
    }
}
