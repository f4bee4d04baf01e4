package io.farside.runtime.service;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import jakarta.inject.Singleton;
import java.util.Arrays;

/** Makes Farside's timers histograms, whose quantiles can be taken across processes. */
@Singleton
final class LatencyBuckets implements MeterFilter {
    private static final double[] MILLISECONDS = {
        1, 2.5, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 120_000
    };

    @Override
    public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
        if (id.getType() != Meter.Type.TIMER || !id.getName().startsWith("farside.")) {
            return config;
        }
        double[] nanoseconds =
                Arrays.stream(MILLISECONDS).map(bound -> bound * 1e6).toArray();
        return DistributionStatisticConfig.builder()
                .serviceLevelObjectives(nanoseconds)
                .build()
                .merge(config);
    }
}
