package io.farside.ingest.window;

import static java.util.Objects.requireNonNull;

import io.farside.events.Schema;
import io.farside.events.v1.AssemblyState;
import io.farside.events.v1.Outcome;
import io.farside.events.v1.Reading;
import io.farside.events.v1.Rejection;
import io.farside.events.v1.SensorState;
import io.farside.events.v1.SensorStateOrBuilder;
import io.farside.events.v1.SensorStatus;
import io.farside.events.v1.Trace;
import io.farside.ingest.sensor.SensorStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What is known of one stream's sensors: the last reading of each, and what became of all their readings. */
final class Ledger {
    private static final String ASSEMBLY = "assembly";

    private final PrefixedStore shelf;
    private final PrefixedStore sensorShelf;
    private final AssemblyState.Builder assembly;
    private final Map<String, SensorState.Builder> sensors = new HashMap<>();
    private final Set<String> unsaved = new HashSet<>();

    Ledger(PrefixedStore shelf) {
        this.shelf = shelf;
        this.sensorShelf = shelf.within("sensor");
        this.assembly =
                shelf.get(ASSEMBLY, AssemblyState.parser()).orElse(AssemblyState.getDefaultInstance()).toBuilder();
        for (String id : sensorShelf.keys()) {
            sensorShelf.get(id, SensorState.parser()).ifPresent(state -> sensors.put(id, state.toBuilder()));
        }
    }

    /** Changes to it last only after {@link #save}. */
    AssemblyState.Builder assembly() {
        return assembly;
    }

    SensorStateOrBuilder sensor(String id) {
        SensorState.Builder state = sensors.get(id);
        return state == null ? SensorState.getDefaultInstance() : state;
    }

    /** Not the newest reading ever: a single wild time would then stand for good. */
    void use(Reading reading, long received, long hold) {
        SensorState.Builder sensor = change(reading.getSensor());
        boolean inOrder = reading.getTime() > sensor.getLast().getTime();
        count(inOrder ? Outcome.USED : Outcome.OUT_OF_ORDER, reading.getSensor(), 1);
        assembly.setLastValue(reading.getValue());
        if (inOrder || received != sensor.getReceived()) {
            sensor.setLast(reading).setReceived(received).clearRefused();
            sensor.setStandsUntil(hold == 0 ? 0 : reading.getTime() + hold);
        }
    }

    void fail(Reading failure, long received) {
        SensorState.Builder sensor = change(failure.getSensor());
        sensor.setFailedAt(failure.getTime()).setFailureReceived(received);
        if (failure.getTime() >= sensor.getLast().getTime()) {
            sensor.clearStandsUntil();
        }
    }

    void reject(Rejection rejection) {
        count(rejection.getOutcome(), rejection.getSensor(), rejection.getCount());
        if (!rejection.getSensor().isEmpty() && rejection.getOutcome() != Outcome.DUPLICATE) {
            change(rejection.getSensor()).setRefusedValue(rejection.getOutcomeValue());
        }
        if (!rejection.getCause().isEmpty()) {
            assembly.putProblems(rejection.getOutcomeValue(), rejection);
        }
    }

    /** Notes a sensor's part in the last closed window. */
    void setPart(String id, boolean missed, boolean frozen, boolean held) {
        SensorStateOrBuilder known = sensor(id);
        if (known.getMissed() != missed || known.getFrozen() != frozen || known.getHeld() != held) {
            change(id).setMissed(missed).setFrozen(frozen).setHeld(held);
        }
    }

    Trace.Builder changeTrace(String id) {
        return change(id).getTraceBuilder();
    }

    void save() {
        shelf.put(ASSEMBLY, assembly.build());
        unsaved.forEach(
                id -> sensorShelf.put(id, requireNonNull(sensors.get(id)).build()));
        unsaved.clear();
    }

    SensorStatus.Builder status(SensorStream stream) {
        SensorStatus.Builder status =
                SensorStatus.newBuilder().setSchemaVersion(Schema.VERSION).setAssembly(assembly);
        sensors.forEach((id, state) -> {
            if (stream.has(id)) {
                // Without the id a second time, so that the most sensors with the longest ids still fit a record.
                SensorState.Builder shown =
                        state.clone().clearTrace().clearFailedAt().clearFailureReceived();
                if (shown.hasLast()) {
                    shown.getLastBuilder().clearSensor().clearUnit();
                }
                status.putSensors(id, shown.build());
            }
        });
        return status;
    }

    private void count(Outcome outcome, String sensor, long count) {
        int key = (outcome == Outcome.UNRECOGNIZED ? Outcome.UNREADABLE : outcome).getNumber();
        assembly.putCounts(key, assembly.getCountsOrDefault(key, 0) + count);
        if (!sensor.isEmpty()) {
            SensorState.Builder state = change(sensor);
            state.putCounts(key, state.getCountsOrDefault(key, 0) + count);
        }
    }

    private SensorState.Builder change(String id) {
        unsaved.add(id);
        return sensors.computeIfAbsent(id, unused -> SensorState.newBuilder());
    }
}
