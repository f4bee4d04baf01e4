package io.farside.runtime.engine;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.farside.events.SolverMessages;
import io.farside.events.StreamFitMessages;
import io.farside.events.v1.Event;
import io.farside.events.v1.StreamDefinition;
import io.farside.solver.Field;
import io.farside.solver.Settings;
import io.farside.solver.ShapeStore;
import io.farside.solver.Solver;
import io.farside.solver.internal.modal.settings.Setup;
import io.farside.solver.internal.modal.smooth.Smoothing;
import jakarta.inject.Singleton;
import java.util.Map;

/** The solver for each set of settings in recent use, so that they are not parsed again for every frame. */
@Singleton
public final class Solvers {
    private record Key(String problem, Map<String, String> options) {}

    private record Parsed(Settings settings, Solver solver, Setup setup) {}

    private final ShapeStore shapes;
    private final LoadingCache<Key, Parsed> parsed;

    Solvers(ShapeStore shapes) {
        this.shapes = shapes;
        parsed = Caffeine.newBuilder()
                .maximumSize(10_000)
                .executor(Runnable::run)
                .build(key -> {
                    Settings settings = Settings.parse(key.problem(), key.options());
                    return new Parsed(settings, Solver.of(settings, shapes), Setup.parse(key.problem(), key.options()));
                });
    }

    public Solver of(StreamDefinition stream) {
        return parsed(stream).solver();
    }

    public Settings settings(StreamDefinition stream) {
        return parsed(stream).settings();
    }

    public Setup setup(StreamDefinition stream) {
        return parsed(stream).setup();
    }

    /**
     * Gives an event the body that ingest sends for these inputs. A stream that learns leaves its fit to iterate: only
     * there do its frames come in one order, with a state that is committed with them.
     */
    public Event.Builder smooth(Event.Builder event, Map<String, Field> inputs) {
        Smoothing smoothing = Smoothing.start(setup(event.getStream()), inputs, shapes);
        return smoothing
                .forStream()
                .filter(observation -> event.getStream().getLearn())
                .map(observation -> event.setObserved(StreamFitMessages.encode(observation)))
                .orElseGet(() -> event.setSmoothed(SolverMessages.encode(smoothing.finish())));
    }

    private Parsed parsed(StreamDefinition stream) {
        return parsed.get(new Key(stream.getProblem(), Map.copyOf(stream.getOptionsMap())));
    }
}
