package io.farside.formats.log;

import io.farside.formats.field.ReadOptions;
import io.farside.formats.io.Numbers;
import io.farside.formats.io.TimeScale;
import io.farside.formats.text.CellParser;
import io.farside.formats.text.Row;
import io.farside.solver.InvalidInputException;
import io.farside.solver.internal.options.Excerpt;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Times that are plain numbers: elapsed, or counted from 1970 or from a spreadsheet's day zero. */
final class NumericTimes {
    private static final double YEAR_2001 = 1e9;
    private static final double YEAR_2100 = 4.1e9;
    private static final double SPREADSHEET_1970 = 25_569;
    private static final double SPREADSHEET_2100 = 73_051;
    private static final double LONGEST = 1e15;

    private NumericTimes() {}

    static Timeline read(String[] cells, String heading, List<Row> rows, CellParser parser, ReadOptions options) {
        BigDecimal first = number(cells[0], rows.get(0), parser);
        TimeScale scale = scale(heading, first.doubleValue(), rows.get(0), options);
        double[] seconds = new double[cells.length];
        for (int i = 0; i < cells.length; i++) {
            // In decimal, as a double cannot hold the nanoseconds of a Unix time.
            BigDecimal elapsed = number(cells[i], rows.get(i), parser).subtract(first, MathContext.DECIMAL128);
            seconds[i] = elapsed.multiply(scale.seconds).doubleValue();
            if (Math.abs(seconds[i]) > LONGEST) {
                throw rows.get(i).refuse("has the time " + Excerpt.of(cells[i]) + ", which is too far from the first");
            }
        }
        Optional<Instant> start = Optional.empty();
        BigDecimal sinceEpoch = first.multiply(scale.seconds);
        if (isUnixTime(sinceEpoch.doubleValue())) {
            start = Optional.of(
                    Instant.EPOCH.plusNanos(sinceEpoch.movePointRight(9).longValue()));
        }
        return new Timeline(seconds, start, Optional.of(sinceEpoch.doubleValue()), List.of());
    }

    private static TimeScale scale(String heading, double first, Row row, ReadOptions options) {
        TimeScale stated = TimeScale.within(heading).orElse(null);
        if (options.timeUnit != null) {
            if (stated != null && stated != options.timeUnit) {
                throw new InvalidInputException("the heading " + Excerpt.of(heading) + " contradicts --time-unit");
            }
            return options.timeUnit;
        }
        if (stated != null) {
            return stated;
        }
        for (TimeScale scale :
                List.of(TimeScale.SECOND, TimeScale.MILLISECOND, TimeScale.MICROSECOND, TimeScale.NANOSECOND)) {
            if (isUnixTime(first * scale.seconds.doubleValue())) {
                return scale;
            }
        }
        boolean mayBeDays = first > SPREADSHEET_1970 && first < SPREADSHEET_2100;
        if (mayBeDays || !LogHeader.impliesSeconds(heading)) {
            throw row.refuse(
                    "has a time under " + Excerpt.of(heading) + " whose unit is not clear; give --time-unit s, ms,"
                            + " min, h or d" + (mayBeDays ? " (d for a spreadsheet's dates)" : ""));
        }
        return TimeScale.SECOND;
    }

    private static boolean isUnixTime(double seconds) {
        return seconds >= YEAR_2001 && seconds < YEAR_2100;
    }

    private static BigDecimal number(String cell, Row row, CellParser parser) {
        String plain = Numbers.plain(cell, parser.mark());
        // BigDecimal is slow on thousands of digits, and fails on an endless exponent.
        if (plain == null || plain.length() > 64 || hasLongExponent(plain)) {
            throw row.refuse(cell.isEmpty() ? "has no time" : "has " + Excerpt.of(cell) + " where a time should be");
        }
        return new BigDecimal(plain);
    }

    private static boolean hasLongExponent(String plain) {
        int mark = Math.max(plain.indexOf('e'), plain.indexOf('E'));
        return mark >= 0 && plain.length() - mark > "e+308".length();
    }
}
