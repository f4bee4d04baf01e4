package io.farside.ingest.sensor;

import io.farside.events.v1.Sensor;
import io.farside.events.v1.SensorState;
import io.farside.events.v1.SensorStatus;
import java.util.Locale;

/** Whether a sensor is contributing to its stream's frames. */
public enum SensorHealth {
    /** It has not reported, and no window has closed without it. */
    WAITING,
    LIVE,
    /** It is quiet, but its last reading stands. */
    HELD,
    FROZEN,
    STALE;

    /** {@code now} is in nanoseconds since 1970. */
    public static SensorHealth of(Sensor sensor, SensorStatus status, long now) {
        SensorState state = status.getSensorsOrDefault(sensor.getId(), SensorState.getDefaultInstance());
        boolean silent = status.getAssembly().getSilent();
        if (state.getMissed()) {
            return STALE;
        }
        if (!state.hasLast()) {
            return WAITING;
        }
        if (silent && now > state.getStandsUntil()) {
            return STALE;
        }
        return state.getFrozen() ? FROZEN : silent || state.getHeld() ? HELD : LIVE;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
