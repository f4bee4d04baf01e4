package io.farside.ingest.inlet;

import io.farside.events.v1.Outcome;
import io.farside.ingest.sensor.Delivery;
import io.farside.ingest.sensor.LineProtocol;
import io.farside.ingest.sensor.Quality;
import io.farside.ingest.sensor.SeriesMapping;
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
    public static Optional<String> read(String body, Precision precision, Delivery delivery) {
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
                : Optional.of("Lines refused: " + badLines + ". " + String.join(". ", faults) + ".");
    }

    private static Optional<String> add(String place, String line, Precision precision, Delivery delivery) {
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
            String place, LineProtocol.Point point, Precision precision, Delivery delivery) {
        Stamp stamp = point.time().map(precision::stamp).orElse(Stamp.ON_ARRIVAL);
        SeriesMapping series = delivery.stream().series();
        LineProtocol.Flag flag = point.flag();
        Quality quality = flag.text().isEmpty() || series.sensor(point, flag.field()) != null
                ? Quality.NO_FLAG
                : Quality.of(flag.text(), delivery.stream().setup().getGoodQualityList());
        String badFlag = quality == Quality.BAD ? flag.text() : "";
        if (quality != Quality.NO_FLAG) {
            point.fields().remove(flag.field());
        }
        if (point.fields().isEmpty() && quality == Quality.BAD) {
            // Telegraf sends this for a node that has had no good value yet.
            series.onlySensorOf(point)
                    .ifPresentOrElse(
                            sensor -> delivery.take(place, sensor, stamp, Double.NaN, badFlag),
                            () -> delivery.reject(
                                    Outcome.BAD_QUALITY, "", place, "a bad quality came without a value or a sensor"));
        }
        Map<Boolean, Optional<String>> faultByKnown = new HashMap<>();
        point.fields().forEach((field, value) -> {
            String sensor = series.sensor(point, field);
            Optional<String> fault;
            if (sensor == null) {
                fault = Optional.of(delivery.reject(Outcome.UNKNOWN_SENSOR, "", place, series.refusal(point, field)));
            } else if (point.isReplayed()) {
                fault = delivery.add(place, sensor, stamp, value.orElse(Double.NaN));
            } else {
                fault = delivery.take(place, sensor, stamp, value.orElse(Double.NaN), badFlag);
            }
            faultByKnown.merge(sensor != null, fault, (first, next) -> first.or(() -> next));
        });
        return faultByKnown.getOrDefault(true, faultByKnown.getOrDefault(false, Optional.empty()));
    }
}
