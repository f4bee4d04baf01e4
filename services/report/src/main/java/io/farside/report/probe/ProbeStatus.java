package io.farside.report.probe;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;

/** How a probe stands now, and since when. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ProbeStatus(
        @JsonUnwrapped ProbeReading reading,
        String since,
        @Nullable Acknowledgement acknowledged) {}
