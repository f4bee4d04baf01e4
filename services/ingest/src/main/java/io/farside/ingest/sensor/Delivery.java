package io.farside.ingest.sensor;

import io.farside.events.v1.Outcome;
import io.farside.events.v1.Reading;
import io.farside.events.v1.ReadingBatch;
import io.farside.events.v1.Rejection;
import io.farside.events.v1.Sensor;
import io.farside.solver.internal.options.Excerpt;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The readings for one stream that arrived together. Each is checked as it is added, and kept or counted. */
public final class Delivery {
    /** The {@code clock} of a sensor whose device has none worth reading. */
    public static final String ARRIVAL_CLOCK = "arrival";

    /** Keeps a batch well within a Kafka record, even with the longest ids and causes. */
    private static final int BATCH_SIZE = 2000;

    private static final int LONGEST_CAUSE = 400;
    private static final int LONGEST_UNIT = 16;

    /** A count in too fine a unit, or from a clock that was never set, lands in 1970. */
    private static final long EARLIEST = Duration.ofDays(365).toNanos();

    private static final long TOLERATED_LEAD = Duration.ofMinutes(1).toNanos();
    private static final long BELIEVABLE_AGE = Duration.ofDays(15 * 365).toNanos();

    private record Kind(Outcome outcome, String sensor) {}

    private final SensorStream stream;
    private final List<Reading> readings = new ArrayList<>();
    private final List<Reading> failures = new ArrayList<>();
    private final Map<Kind, Rejection.Builder> rejections = new LinkedHashMap<>();
    private final Set<Outcome> explained = new HashSet<>();
    private long received;

    public Delivery(SensorStream stream, long received) {
        this.stream = stream;
        this.received = received;
    }

    public SensorStream stream() {
        return stream;
    }

    /** For a delivery that gathers several messages: what is added next arrived at this time. */
    public void advanceTo(long time) {
        received = Math.max(received, time);
    }

    /** As {@link #add}, by the clock that the sensor goes by. {@code badFlag} is its quality, or empty if that is not bad. */
    public Optional<String> take(String place, String sensor, Stamp stated, double value, String badFlag) {
        Stamp stamp = clocked(sensor, stated);
        if (badFlag.isEmpty()) {
            return add(place, sensor, stamp, value);
        }
        // A status ends in its name and code, which an excerpt of its start would lose.
        String flag = Excerpt.setting(badFlag.substring(Math.max(0, badFlag.lastIndexOf(" Status") + 1)));
        String cause = "has the quality " + flag + ". If that is good, list it in the stream's goodQuality";
        return fail(Outcome.BAD_QUALITY, place, sensor, stamp, cause);
    }

    /** As {@link #take}, for a value in a message. Its unit goes with it, so that a restart cannot mix two. */
    void take(String place, String sensor, Payloads.Entry entry) {
        int before = readings.size();
        take(place, sensor, entry.stamp(), entry.value(), entry.badFlag());
        if (readings.size() > before && !entry.unit().isEmpty()) {
            String unit = entry.unit().substring(0, Math.min(entry.unit().length(), LONGEST_UNIT));
            readings.set(before, readings.get(before).toBuilder().setUnit(unit).build());
        }
    }

    /** The time that counts for a sensor whose device has stated this one. */
    public Stamp clocked(String sensor, Stamp stated) {
        String own = stream.sensors()
                .getOrDefault(sensor, Sensor.getDefaultInstance())
                .getClock();
        return (own.isEmpty() ? stream.setup().getClock() : own).equals(ARRIVAL_CLOCK) ? Stamp.ON_ARRIVAL : stated;
    }

    /** Returns what the sender should mend, if anything. A value that is not a number is the sensor's news, not a fault. */
    public Optional<String> add(String place, String sensor, Stamp stamp, double value) {
        if (!Double.isFinite(value)) {
            return fail(Outcome.NOT_A_NUMBER, place, sensor, stamp, "gave no finite number");
        }
        Optional<String> fault = check(place, sensor, stamp);
        if (fault.isEmpty()) {
            readings.add(at(sensor, stamp).setValue(value).build());
        }
        return fault;
    }

    /** As {@link #add}, for a reading by which a sensor says that it has failed. {@code cause} follows its name. */
    public Optional<String> fail(Outcome outcome, String place, String sensor, Stamp stamp, String cause) {
        Optional<String> fault = check(place, sensor, stamp);
        if (fault.isEmpty()) {
            reject(outcome, sensor, place, "sensor " + Excerpt.setting(sensor) + " " + cause);
        }
        // A failed sensor often has no sensible time to give.
        if (stream.has(sensor)) {
            lose(sensor, stamp);
        }
        return fault;
    }

    /** One of the stream's sensors has gone away, so its last reading stands no longer. This counts as no reading. */
    public void lose(String sensor, Stamp stamp) {
        failures.add(at(sensor, isBelievable(stamp) ? stamp : Stamp.ON_ARRIVAL).build());
    }

    private Reading.Builder at(String sensor, Stamp stamp) {
        return Reading.newBuilder().setSensor(sensor).setTime(stamp.nanos(received));
    }

    private Optional<String> check(String place, String sensor, Stamp stamp) {
        if (!stream.has(sensor)) {
            return Optional.of(reject(
                    Outcome.UNKNOWN_SENSOR, sensor, place, "the stream has no sensor " + Excerpt.setting(sensor)));
        }
        if (stamp instanceof Stamp.Unreadable unreadable) {
            return Optional.of(reject(Outcome.UNREADABLE, sensor, place, unreadable.cause()));
        }
        return isBelievable(stamp) ? Optional.empty() : Optional.of(rejectTime(place, sensor, stamp));
    }

    private boolean isBelievable(Stamp stamp) {
        long time = stamp.nanos(received);
        return time >= EARLIEST && time <= latest();
    }

    private long latest() {
        return received + Math.max(TOLERATED_LEAD, stream.setup().getGraceNanos());
    }

    /** Counts a reading that cannot be used, and returns the cause with its place. */
    public String reject(Outcome outcome, String sensor, String place, String cause) {
        String message = place + ": " + cause;
        String known = stream.has(sensor) ? sensor : "";
        Rejection.Builder rejection = rejections.computeIfAbsent(
                new Kind(outcome, known),
                kind -> Rejection.newBuilder()
                        .setOutcome(outcome)
                        .setSensor(known)
                        .setReceived(received));
        rejection.setCount(rejection.getCount() + 1);
        if (explained.add(outcome)) {
            rejection.setCause(message.substring(0, Math.min(message.length(), LONGEST_CAUSE)));
        }
        return message;
    }

    public int kept() {
        return readings.size();
    }

    public List<ReadingBatch> batches() {
        List<Rejection> counted =
                rejections.values().stream().map(Rejection.Builder::build).toList();
        List<ReadingBatch> batches = new ArrayList<>();
        int longest = Math.max(readings.size(), Math.max(failures.size(), counted.size()));
        for (int from = 0; from < longest; from += BATCH_SIZE) {
            batches.add(stream.batch(received)
                    .addAllReadings(piece(readings, from))
                    .addAllFailures(piece(failures, from))
                    .addAllRejections(piece(counted, from))
                    .setContinued(from + BATCH_SIZE < longest)
                    .build());
        }
        return batches;
    }

    private static <T> List<T> piece(List<T> all, int from) {
        return all.subList(Math.min(from, all.size()), Math.min(from + BATCH_SIZE, all.size()));
    }

    private String rejectTime(String place, String sensor, Stamp stamp) {
        if (stamp instanceof Stamp.Counted counted) {
            for (EpochUnit unit : EpochUnit.values()) {
                long time = unit.toNanos(counted.count());
                if (time >= received - BELIEVABLE_AGE && time <= latest()) {
                    String cause = "the time " + Excerpt.setting(counted.count().toString()) + " makes no sense in "
                            + counted.unit().symbol() + ", but in " + unit.symbol() + " it is "
                            + Stamp.instant(time) + ". "
                            + counted.remedy().apply(unit);
                    return reject(Outcome.WRONG_UNIT, sensor, place, cause);
                }
            }
        }
        long time = stamp.nanos(received);
        String claim = time == Long.MAX_VALUE
                ? "centuries ahead"
                : time < 0 ? "before 1970" : Stamp.instant(time).toString();
        String cause = "the time of sensor " + Excerpt.setting(sensor) + " is " + claim + ", but it arrived at "
                + Stamp.instant(received) + ". Set the device's clock, or give the sensor clock: arrival";
        return reject(Outcome.WILD_CLOCK, sensor, place, cause);
    }
}
