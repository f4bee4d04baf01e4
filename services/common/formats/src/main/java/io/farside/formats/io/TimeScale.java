package io.farside.formats.io;

import io.farside.formats.log.LogHeader;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The unit of times that are plain numbers. */
public enum TimeScale {
    NANOSECOND("1e-9", "ns|nanosec(ond)?s?"),
    MICROSECOND("1e-6", "[uµμ]s(ec)?|micros(ec(ond)?s?)?"),
    MILLISECOND("1e-3", "ms(ecs?)?|millis(ec(ond)?s?)?"),
    SECOND("1", "s|secs?|seconds?|sek(unden)?"),
    MINUTE("60", "mins?|minute[sn]?"),
    HOUR("3600", "h|hrs?|hours?|std|stunden"),
    DAY("86400", "d|days?|tage");

    public final BigDecimal seconds;
    private final Pattern names;

    TimeScale(String seconds, String names) {
        this.seconds = new BigDecimal(seconds);
        this.names = Pattern.compile(names);
    }

    public static Optional<TimeScale> find(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(scale -> scale.names.matcher(wanted).matches())
                .findFirst();
    }

    /** The last unit among a heading's words: Time (ms), t_min, ElapsedSeconds. */
    public static Optional<TimeScale> within(String heading) {
        return LogHeader.words(heading).stream()
                .flatMap(word -> find(word).stream())
                .reduce((a, b) -> b);
    }
}
