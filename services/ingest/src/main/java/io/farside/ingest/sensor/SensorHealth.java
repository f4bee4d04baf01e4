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
    STALE;

    public static SensorHealth of(Sensor sensor, SensorStatus status) {
        SensorState state = status.getSensorsOrDefault(sensor.getId(), SensorState.getDefaultInstance());
        if (state.getMissed()) {
            return STALE;
        }
        return !state.hasLast() ? WAITING : status.getAssembly().getSilent() ? STALE : LIVE;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
