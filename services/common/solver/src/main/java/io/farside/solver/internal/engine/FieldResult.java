package io.farside.solver.internal.engine;

import io.farside.solver.Band;
import io.farside.solver.Field;
import io.farside.solver.Snapshot;
import io.farside.solver.Summary;
import io.farside.solver.Warning;
import java.util.List;
import java.util.Map;

/** A field with its band, and the iterates that led to it. {@code Solution} shows one, and documents the methods. */
public non-sealed interface FieldResult extends Result {
    Summary summary();

    List<Snapshot> snapshots();

    List<Band> spectrum();

    Field field();

    default Field field(double[] spare) {
        return field();
    }

    Field standardDeviation();

    Field iterate(long steps);

    Field limit();

    @Override
    default Map<String, Object> describe() {
        return budget().addedTo(summary().asMap());
    }

    @Override
    default List<Warning> warnings() {
        return summary().warnings();
    }
}
