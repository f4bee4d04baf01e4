package io.farside.report.document;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.farside.events.v1.ProbeDefinition;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.gamma.Erfc;
import org.jspecify.annotations.Nullable;

/**
 * What a probe showed in one result. It has a value and its standard deviation, or else an error.
 *
 * @param probability of being past the limit, which is {@code above} or {@code below}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ProbeReading(
        String name,
        @Nullable Double value,
        @Nullable Double sd,
        @Nullable Double above,
        @Nullable Double below,
        @Nullable Double probability,
        @Nullable Boolean alert,
        @Nullable String error) {

    /** {@code before} holds the readings of the stream's previous result. */
    static ProbeReading of(ProbeDefinition probe, double value, double sd, List<ProbeReading> before) {
        if (!probe.hasLimit()) {
            return new ProbeReading(probe.getName(), value, sd, null, null, null, null, null);
        }
        ProbeDefinition.Limit limit = probe.getLimit();
        double excess = limit.getAbove() ? value - limit.getValue() : limit.getValue() - value;
        double probability = sd > 0 ? Erfc.value(-excess / sd / Math.sqrt(2)) / 2 : (excess > 0 ? 1 : 0);
        boolean alert = wasRaised(probe, before) ? probability > limit.getClearAt() : probability >= limit.getRaiseAt();
        return new ProbeReading(
                probe.getName(), value, sd, limit(probe, true), limit(probe, false), probability, alert, null);
    }

    /** An alert stands, because nothing has shown that the danger is over. */
    static ProbeReading failed(ProbeDefinition probe, String error, List<ProbeReading> before) {
        Boolean alert = probe.hasLimit() ? Boolean.valueOf(wasRaised(probe, before)) : null;
        return new ProbeReading(
                probe.getName(), null, null, limit(probe, true), limit(probe, false), null, alert, error);
    }

    /** Whether this is a reading of that probe, under the limit that it has now. */
    boolean belongsTo(ProbeDefinition probe) {
        return name.equals(probe.getName())
                && Objects.equals(above, limit(probe, true))
                && Objects.equals(below, limit(probe, false));
    }

    private static boolean wasRaised(ProbeDefinition probe, List<ProbeReading> before) {
        return before.stream().anyMatch(reading -> reading.belongsTo(probe) && Objects.equals(reading.alert(), true));
    }

    private static @Nullable Double limit(ProbeDefinition probe, boolean above) {
        return probe.hasLimit() && probe.getLimit().getAbove() == above
                ? Double.valueOf(probe.getLimit().getValue())
                : null;
    }
}
