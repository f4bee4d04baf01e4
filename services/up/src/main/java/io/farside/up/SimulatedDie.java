package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.formats.definition.Definitions;
import io.farside.ingest.frame.FrameIntake;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** A deep steel die whose face is heated and cooled in turn, as two noisy thermocouples below it log that. */
final class SimulatedDie {
    static final String STREAM = "demo-sideways-heat";

    private static final double DIFFUSIVITY = 7e-6;
    private static final double NEAR = 6e-3;
    private static final double FAR = 15e-3;
    private static final double NOISE = 0.3;
    private static final long ROW_MILLIS = 500;
    private static final long CYCLE_MILLIS = 60_000;

    private static final String SETTINGS = """
            problem: sideways-heat
            sensor: [TC1@%s, TC2@%s]
            diffusivity: %s
            conductivity: 28
            doubt: typical
            simulated: true
            valueUnit: °C
            keepResults: 200
            probes: [{name: Face of the die, above: 240}]
            """.formatted(NEAR, FAR, DIFFUSIVITY);
    static final Map<String, Object> DEFINITION = Definitions.read(SETTINGS.getBytes(UTF_8), STREAM);

    private long logged;

    /** The rows since the last call, as CSV. The first call goes back two cycles, so that there is a history at once. */
    String logUntil(Instant now, Random noise) {
        StringBuilder log = new StringBuilder("time,TC1,TC2," + FrameIntake.TRUTH + "\n");
        long end = now.toEpochMilli() / ROW_MILLIS * ROW_MILLIS;
        for (long time = Math.max(logged + ROW_MILLIS, end - 2 * CYCLE_MILLIS); time <= end; time += ROW_MILLIS) {
            log.append(String.format(
                    Locale.ROOT,
                    "%s,%.3f,%.3f,%.3f%n",
                    Instant.ofEpochMilli(time),
                    temperature(NEAR, time) + NOISE * noise.nextGaussian(),
                    temperature(FAR, time) + NOISE * noise.nextGaussian(),
                    temperature(0, time)));
            logged = time;
        }
        return log.toString();
    }

    /** A rounded square wave at the face. Each harmonic fades and lags by one radian in a depth of √(2D/ω). */
    static double temperature(double depth, long millis) {
        double temperature = 180;
        for (int harmonic = 1; harmonic < 16; harmonic += 2) {
            double frequency = 2 * Math.PI * harmonic / (CYCLE_MILLIS / 1e3);
            double fading = depth * Math.sqrt(frequency / (2 * DIFFUSIVITY));
            temperature += 90.0
                    / harmonic
                    * Math.exp(-harmonic * harmonic / 50.0 - fading)
                    * Math.sin(frequency * (millis % CYCLE_MILLIS) / 1e3 - fading);
        }
        return temperature;
    }
}
