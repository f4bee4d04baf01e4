package io.farside.ingest.window;

import io.farside.events.v1.Reading;
import java.util.Comparator;
import java.util.TreeSet;

/** The readings that wait in a stream's windows, in order of time, with a copy in the store. NaN marks a failure. */
final class HeldReadings {
    private final TreeSet<Reading> readings =
            new TreeSet<>(Comparator.comparingLong(Reading::getTime).thenComparing(Reading::getSensor));
    private final PrefixedStore shelf;
    private int marks;

    HeldReadings(PrefixedStore shelf) {
        this.shelf = shelf;
        shelf.keys().forEach(key -> shelf.get(key, Reading.parser()).ifPresent(readings::add));
        marks = readings.stream().mapToInt(HeldReadings::marksIn).sum();
    }

    /** False if the sensor has a reading at that time already. The first stands. */
    boolean add(Reading reading) {
        boolean added = readings.add(reading);
        if (added) {
            shelf.put(key(reading), reading);
            marks += marksIn(reading);
        }
        return added;
    }

    int size() {
        return readings.size();
    }

    /** Without the marks. */
    int measured() {
        return readings.size() - marks;
    }

    /** The largest long if there is none. */
    long oldestTime() {
        return readings.isEmpty() ? Long.MAX_VALUE : readings.first().getTime();
    }

    /** The time of the newest reading before a limit, or zero. */
    long newestTimeBefore(long limit) {
        Reading newest = readings.lower(Reading.newBuilder().setTime(limit).build());
        return newest == null ? 0 : newest.getTime();
    }

    Reading takeOldest() {
        return take(readings.first());
    }

    Reading takeNewest() {
        return take(readings.last());
    }

    private Reading take(Reading reading) {
        readings.remove(reading);
        shelf.delete(key(reading));
        marks -= marksIn(reading);
        return reading;
    }

    private static int marksIn(Reading reading) {
        return Double.isNaN(reading.getValue()) ? 1 : 0;
    }

    private static String key(Reading reading) {
        return reading.getTime() + "/" + reading.getSensor();
    }
}
