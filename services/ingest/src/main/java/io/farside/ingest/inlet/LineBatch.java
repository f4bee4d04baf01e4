package io.farside.ingest.inlet;

import io.farside.events.v1.Outcome;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.EpochUnit;
import io.farside.ingest.sensor.LineProtocol;
import io.farside.ingest.sensor.Stamp;
import io.farside.solver.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a body of line protocol into a delivery. A bad line costs only itself. */
public final class LineBatch {
    private static final int FAULTS_SHOWN = 5;

    private final Delivery delivery;
    private final EpochUnit precision;
    private final List<String> faults = new ArrayList<>();
    private int lineNumber;
    private int badLines;

    private LineBatch(Delivery delivery, EpochUnit precision) {
        this.delivery = delivery;
        this.precision = precision;
    }

    /** Returns what was wrong, if anything. */
    public static Optional<String> read(String body, EpochUnit precision, Delivery delivery) {
        LineBatch batch = new LineBatch(delivery, precision);
        body.replaceFirst("^\uFEFF", "").lines().forEach(batch::add);
        return batch.badLines == 0
                ? Optional.empty()
                : Optional.of("Lines refused: " + batch.badLines + ". Readings kept: " + delivery.kept() + ". "
                        + String.join(". ", batch.faults) + ".");
    }

    private void add(String line) {
        lineNumber++;
        if (line.isBlank() || line.stripLeading().startsWith("#")) {
            return;
        }
        String place = "Line " + lineNumber;
        Optional<String> fault;
        try {
            fault = add(place, LineProtocol.parse(line));
        } catch (InvalidInputException e) {
            fault = Optional.of(delivery.reject(Outcome.UNREADABLE, "", place, String.valueOf(e.getMessage())));
        }
        if (fault.isPresent() && ++badLines <= FAULTS_SHOWN) {
            faults.add(fault.get());
        }
    }

    /** Fields of no sensor are counted, but are a fault only if the line has nothing else. */
    private Optional<String> add(String place, LineProtocol.Point point) {
        Stamp stamp = point.time()
                .<Stamp>map(
                        count -> new Stamp.Counted(count, precision, unit -> "Send it with precision=" + unit.symbol()))
                .orElseGet(Stamp.OnArrival::new);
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
