package io.farside.ingest.inlet;

import io.farside.events.v1.Outcome;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.LineProtocol;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a body of line protocol into a delivery. A bad line costs only itself. */
public final class LineBatch {
    private static final int FAULTS_SHOWN = 5;

    private LineBatch() {}

    /** Returns what was wrong, if anything. */
    public static Optional<String> read(String body, EpochUnit precision, Delivery delivery) {
        List<String> faults = new ArrayList<>();
        int badLines = 0;
        Iterator<String> lines = body.replaceFirst("^\uFEFF", "").lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            Optional<String> fault = add("Line " + number, lines.next(), precision, delivery);
            if (fault.isPresent() && ++badLines <= FAULTS_SHOWN) {
                faults.add(fault.get());
            }
        }
        return badLines == 0
                ? Optional.empty()
                : Optional.of("Lines refused: " + badLines + ". Readings kept: " + delivery.kept() + ". "
                        + String.join(". ", faults) + ".");
    }

    private static Optional<String> add(String place, String line, EpochUnit precision, Delivery delivery) {
        if (line.isBlank() || line.stripLeading().startsWith("#")) {
            return Optional.empty();
        }
        try {
            return add(place, LineProtocol.parse(line), precision, delivery);
        } catch (InvalidInputException e) {
            return Optional.of(delivery.reject(Outcome.UNREADABLE, "", place, String.valueOf(e.getMessage())));
        }
    }

    /** Fields of no sensor are counted, but are a fault only if the line has nothing else. */
    private static Optional<String> add(
            String place, LineProtocol.Point point, EpochUnit precision, Delivery delivery) {
        Stamp stamp = point.time()
                .<Stamp>map(
                        count -> new Stamp.Counted(count, precision, unit -> "Send it with precision=" + unit.symbol()))
                .orElse(Stamp.ON_ARRIVAL);
        Map<Boolean, Optional<String>> faultByKnown = new HashMap<>();
        point.fields().forEach((field, value) -> {
            String sensor = delivery.stream().series().sensor(point, field);
            faultByKnown.merge(
                    delivery.stream().has(sensor),
                    delivery.add(place, sensor, stamp, value.orElse(Double.NaN)),
                    (first, next) -> first.or(() -> next));
        });
        return faultByKnown.getOrDefault(true, faultByKnown.getOrDefault(false, Optional.empty()));
    }
}
