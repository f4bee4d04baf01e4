apiVersion: v2
name: farside
description: Recovers a field that cannot be measured from noisy sensors, as a pipeline on Kafka.
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
