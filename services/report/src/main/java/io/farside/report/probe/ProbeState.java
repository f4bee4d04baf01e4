package io.farside.report.probe;

import com.fasterxml.jackson.annotation.JsonProperty;

/** What is known of a probe. Only evidence makes it {@code OK}. */
public enum ProbeState {
    @JsonProperty("ok")
    OK,
    @JsonProperty("alert")
    ALERT,
    @JsonProperty("unknown")
    UNKNOWN
}
