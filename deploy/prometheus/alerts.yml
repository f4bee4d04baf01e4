groups:
  - name: farside
    rules:
      # Farside applies the hysteresis itself, so this rule need not wait.
      - alert: FarsideProbePastLimit
        expr: max by (stream, probe) (farside_probe_alert) == 1
        labels: {severity: critical}
        annotations:
          summary: "Probe {{ $labels.probe }} of {{ $labels.stream }} is probably past its limit."
      - alert: FarsideProbeUnreadable
        expr: max by (stream, probe) (farside_probe_failed) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Probe {{ $labels.probe }} of {{ $labels.stream }} cannot be read, so it guards nothing."
      # Only for a stream with sensors or limits: one that takes a file now and then may rest.
      - alert: FarsideStreamSilent
        expr: >-
          time() - max by (stream) (farside_stream_last_result_timestamp_seconds) > 900
          and on (stream) (farside_sensors or farside_probe_alert)
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stream }} has had no result for 15 minutes."
      - alert: FarsideSensorsStale
        expr: sum by (stream) (farside_sensors{state="stale"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stream }} has sensors that have stopped reporting."
      - alert: FarsideReadingsLate
        expr: >-
          sum by (stream) (rate(farside_readings_total{outcome="late"}[10m]))
          / sum by (stream) (rate(farside_readings_total[10m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5 % of the readings of {{ $labels.stream }} come too late. Raise its grace."
      - alert: FarsideFramesFailing
        expr: sum(increase(farside_results_total{status="failed"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Frames have failed. The page gives the cause of each."
      - alert: FarsideLagging
        expr: max by (service) (farside_lag_records) > 100
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} is more than 100 records behind."
      - alert: FarsideResultsSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(farside_result_latency_seconds_bucket[5m]))) > 10
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5 % of results take more than 10 seconds."
      - alert: FarsideKafkaUnreachable
        expr: count by (service) (farside_stage_seconds_count) unless on (service) farside_lag_records
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} gets no answer from Kafka."
      - alert: FarsideDown
        expr: up{job=~".*farside.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer Prometheus."
