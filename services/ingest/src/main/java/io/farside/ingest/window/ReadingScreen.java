package io.farside.ingest.window;

import io.farside.events.v1.Outcome;
import io.farside.events.v1.Reading;
import io.farside.events.v1.Screening;
import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorStateOrBuilder;
import io.farside.ingest.sensor.SensorStream;
import io.farside.solver.internal.options.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Finds the readings that are no measurement of a sensor's quantity, before any is averaged. */
final class ReadingScreen {
    /**
     * A DS18B20 without a wire and before its first conversion, in °C and °F; the ends of 16 bits, in units and tenths;
     * and loggers' marks for no value.
     */
    private static final double[] USUAL_CODES = DoubleStream.of(
                    -127, 85, -196.6, 185, 32_767, -32_767, -32_768, 65_535, 3276.7, -3276.8, 6553.5, -999, -999.9,
                    999.9, -9999, 9999, -99_999, 99_999)
            .sorted()
            .toArray();

    /** Instruments give 9.9e37, or the largest float, for an overload or an open wire. Nothing measured is near. */
    private static final double OVERLOAD = 1e30;

    /** A usual code is taken for a measurement if the sensor has come within this share of it. */
    private static final double NEAR = 0.06;

    /** Zero is taken for a code if it is this many of the sensor's usual changes away. */
    private static final double FALL = 10;

    /** Why a reading is not believed. The cause follows the reading's name. */
    record Fault(Outcome outcome, String cause) {}

    private ReadingScreen() {}

    static Optional<Fault> check(Reading raw, SensorStream stream, Ledger ledger) {
        Screening rules = stream.screening(raw.getSensor());
        double value = raw.getValue();
        if (Math.abs(value) >= OVERLOAD
                || (rules.hasErrorCodes()
                        ? rules.getErrorCodes().getValuesList().contains(value)
                        : isUsualCode(raw, ledger))) {
            return Optional.of(new Fault(
                    Outcome.ERROR_CODE,
                    "is " + value + ", which is an error code. Check the sensor, or list its codes in errorCodes"));
        }
        if (rules.hasValid()) {
            double used = stream.calibrate(raw).getValue();
            List<Double> range = rules.getValid().getValuesList();
            if (used < range.get(0) || used > range.get(1)) {
                return Optional.of(new Fault(Outcome.OUT_OF_RANGE, "is " + used + ", outside the valid " + range));
            }
        }
        return raw.getUnit().isEmpty() ? Optional.empty() : changeOfUnit(raw, stream, ledger);
    }

    private static Optional<Fault> changeOfUnit(Reading raw, SensorStream stream, Ledger ledger) {
        String usual = ledger.sensor(raw.getSensor()).getLast().getUnit();
        String stated = stream.sensors()
                .getOrDefault(raw.getSensor(), Sensor.getDefaultInstance())
                .getUnit();
        if (!stated.isEmpty() || usual.isEmpty() || usual.equals(raw.getUnit())) {
            return Optional.empty();
        }
        return Optional.of(new Fault(
                Outcome.WRONG_UNIT,
                "is in " + Excerpt.setting(raw.getUnit()) + ", and its earlier ones in " + Excerpt.setting(usual)
                        + ". Give the sensor its 'unit'"));
    }

    private static boolean isUsualCode(Reading raw, Ledger ledger) {
        return raw.getValue() == 0
                ? fallsToZero(ledger.sensor(raw.getSensor()))
                : Arrays.binarySearch(USUAL_CODES, raw.getValue()) >= 0 && !isExpected(raw, ledger);
    }

    /** A gateway that has lost its sensors, or has just started, often gives zero for them. */
    private static boolean fallsToZero(SensorStateOrBuilder sensor) {
        List<Double> recent = sensor.getTraceOrBuilder().getRecentList();
        double last = sensor.getLast().getValue();
        if (recent.isEmpty() || !recent.stream().allMatch(earlier -> earlier * last > 0)) {
            return false;
        }
        double[] changes = Restlessness.changes(recent).sorted().toArray();
        // A coarse sensor at rest has only the large changes that brought it there.
        boolean resting = changes.length == 0 || sensor.getTraceOrBuilder().getRepeats() > 0;
        double usual = Math.max(Restlessness.grid(recent), resting ? 0 : changes[(changes.length - 1) / 2]);
        return Math.abs(last) > FALL * usual;
    }

    /** A sensor with no reading yet goes by the stream's last. */
    private static boolean isExpected(Reading raw, Ledger ledger) {
        SensorStateOrBuilder own = ledger.sensor(raw.getSensor());
        double known =
                own.hasLast() ? own.getLast().getValue() : ledger.assembly().getLastValue();
        return Math.abs(known - raw.getValue()) <= NEAR * Math.abs(raw.getValue());
    }
}
