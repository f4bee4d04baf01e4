# Run with: promtool test rules alerts.test.yml
rule_files: [alerts.yml]

tests:
  - interval: 1m
    input_series:
      - {series: 'farside_probe_alert{stream="wall", probe="weld"}', values: 0x4 1x4 0x4}
    alert_rule_test:
      - {alertname: FarsideProbePastLimit, eval_time: 4m, exp_alerts: []}
      - alertname: FarsideProbePastLimit
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, stream: wall, probe: weld}
            exp_annotations: {summary: "Probe weld of wall is probably past its limit."}

  - interval: 1m
    input_series:
      - {series: 'farside_probe_failed{stream="wall", probe="weld"}', values: 1x10}
    alert_rule_test:
      - {alertname: FarsideProbeUnreadable, eval_time: 4m, exp_alerts: []}
      - alertname: FarsideProbeUnreadable
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, stream: wall, probe: weld}
            exp_annotations: {summary: "Probe weld of wall cannot be read, so it guards nothing."}

  - interval: 1m
    input_series:
      - {series: 'farside_stream_last_result_timestamp_seconds{stream="wall"}', values: 0x20}
      - {series: 'farside_sensors{stream="wall", state="live"}', values: 8x20}
      - {series: 'farside_stream_last_result_timestamp_seconds{stream="files-only"}', values: 0x20}
    alert_rule_test:
      - {alertname: FarsideStreamSilent, eval_time: 14m, exp_alerts: []}
      - alertname: FarsideStreamSilent
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, stream: wall}
            exp_annotations: {summary: "wall has had no result for 15 minutes."}

  - interval: 1m
    input_series:
      - {series: 'farside_sensors{stream="rod", state="stale"}', values: 0x4 2x15}
      - {series: 'farside_sensors{stream="rod", state="live"}', values: 8x20}
    alert_rule_test:
      - {alertname: FarsideSensorsStale, eval_time: 14m, exp_alerts: []}
      - alertname: FarsideSensorsStale
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, stream: rod}
            exp_annotations: {summary: "rod has sensors that have stopped reporting."}

  - interval: 1m
    input_series:
      - {series: 'farside_readings_total{stream="rod", outcome="used"}', values: 0+100x45}
      - {series: 'farside_readings_total{stream="rod", outcome="late"}', values: 0+1x20 40+20x24}
    alert_rule_test:
      - {alertname: FarsideReadingsLate, eval_time: 20m, exp_alerts: []}
      - alertname: FarsideReadingsLate
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, stream: rod}
            exp_annotations: {summary: "Over 5 % of the readings of rod come too late. Raise its grace."}

  - interval: 1m
    input_series:
      - {series: 'farside_results_total{status="failed"}', values: 3x14 4x5}
      - {series: 'farside_results_total{status="solved"}', values: 0+9x20}
    alert_rule_test:
      - {alertname: FarsideFramesFailing, eval_time: 14m, exp_alerts: []}
      - alertname: FarsideFramesFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Frames have failed. The page gives the cause of each."}

  - interval: 1m
    input_series:
      - {series: 'farside_lag_records{service="iterate"}', values: 4x14 500x15}
    alert_rule_test:
      - {alertname: FarsideLagging, eval_time: 14m, exp_alerts: []}
      - alertname: FarsideLagging
        eval_time: 26m
        exp_alerts:
          - exp_labels: {severity: warning, service: iterate}
            exp_annotations: {summary: "iterate is more than 100 records behind."}

  - interval: 1m
    input_series:
      - {series: 'farside_result_latency_seconds_bucket{le="10.0"}', values: 0+10x15 150x20}
      - {series: 'farside_result_latency_seconds_bucket{le="30.0"}', values: 0+10x36}
      - {series: 'farside_result_latency_seconds_bucket{le="+Inf"}', values: 0+10x36}
    alert_rule_test:
      - {alertname: FarsideResultsSlow, eval_time: 15m, exp_alerts: []}
      - alertname: FarsideResultsSlow
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Over 5 % of results take more than 10 seconds."}

  - interval: 1m
    input_series:
      - {series: 'farside_stage_seconds_count{service="report"}', values: 7x20}
      - {series: 'farside_lag_records{service="report"}', values: 1x9 stale}
    alert_rule_test:
      - {alertname: FarsideKafkaUnreachable, eval_time: 12m, exp_alerts: []}
      - alertname: FarsideKafkaUnreachable
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical, service: report}
            exp_annotations: {summary: "report gets no answer from Kafka."}

  - interval: 1m
    input_series:
      - {series: 'up{job="farside", instance="a:8080"}', values: 1x4 0x5}
      - {series: 'up{job="other", instance="b:80"}', values: 0x10}
    alert_rule_test:
      - {alertname: FarsideDown, eval_time: 6m, exp_alerts: []}
      - alertname: FarsideDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, job: farside, instance: "a:8080"}
            exp_annotations: {summary: "a:8080 does not answer Prometheus."}
