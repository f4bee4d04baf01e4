# Chart values for the Kafka in this folder, with both in the namespace `farside`.
mode: services
kafka:
  bootstrapServers: farside-kafka-bootstrap.farside.svc:9093
  tls: {enabled: true, caSecret: farside-cluster-ca-cert}
  sasl: {mechanism: SCRAM-SHA-512, existingSecret: farside-services, username: farside-services}
