package io.farside.runtime;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.Settings;
import io.farside.solver.ShapeStore;
import io.farside.solver.Solver;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;

/** One solver for each set of settings in recent use, because a solver keeps its set-up for a layout. */
@Singleton
public final class Solvers {
    private record Key(String problem, Map<String, String> options) {}

    private final LoadingCache<Key, Solver> solvers;

    Solvers(ShapeStore shapes) {
        solvers = Caffeine.newBuilder()
                .maximumSize(64)
                .expireAfterAccess(Duration.ofHours(1))
                .build(key -> Solver.of(Settings.parse(key.problem(), key.options()), shapes));
    }

    public Solver of(StreamDefinition stream) {
        return solvers.get(new Key(stream.getProblem(), Map.copyOf(stream.getOptionsMap())));
    }
}
