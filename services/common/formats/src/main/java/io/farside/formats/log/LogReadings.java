package io.farside.formats.log;

import io.farside.solver.InvalidInputException;
import io.farside.solver.Readings;
import io.farside.solver.internal.options.Excerpt;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks a sideways-heat problem's sensors out of a log. */
public final class LogReadings {
    private static final Pattern SCALE =
            Pattern.compile("(?:°|º|deg(?:rees?)?)?[ _.]?(c|f|k)(?:elsius|ahrenheit|elvin)?", Pattern.CASE_INSENSITIVE);

    private LogReadings() {}

    /** Throws {@link InvalidInputException} if a column is absent or named twice, or their units differ. */
    public static Readings of(Log log, List<String> sensors) {
        List<Log.Column> columns = sensors.stream().map(log::column).toList();
        if (columns.stream().map(Log.Column::name).distinct().count() < columns.size()) {
            throw new InvalidInputException("the sensors " + Excerpt.list(sensors.stream()) + " name one column twice");
        }
        List<String> units = columns.stream()
                .map(column -> scale(column.unit()))
                .filter(unit -> !unit.isEmpty())
                .distinct()
                .toList();
        if (units.size() > 1) {
            throw new InvalidInputException("the sensors must share a unit, but their columns are "
                    + Excerpt.list(columns.stream().map(column -> column.name() + " in " + column.unit())));
        }
        return new Readings(
                log.times(), columns.stream().map(Log.Column::values).toList(), units.contains("F") ? 5.0 / 9 : 1);
    }

    /** C, F or K, or empty for anything else: brackets in a heading often hold a depth or a label. */
    private static String scale(String unit) {
        Matcher matcher = SCALE.matcher(unit.strip().replace("℃", "C").replace("℉", "F"));
        return matcher.matches() ? matcher.group(1).toUpperCase(Locale.ROOT) : "";
    }
}
