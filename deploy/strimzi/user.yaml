# The login of the four services and KEDA. Strimzi puts it in a Secret of the same name.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: farside-services
  labels: {strimzi.io/cluster: farside}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: farside., patternType: prefix}
        operations: [Create, Describe, DescribeConfigs, AlterConfigs, Read, Write]
      # The changelogs of Kafka Streams.
      - resource: {type: topic, name: farside-, patternType: prefix}
        operations: [Create, Describe, DescribeConfigs, Read, Write, Delete]
      - resource: {type: group, name: farside-, patternType: prefix}
        operations: [Describe, Read]
      - resource: {type: transactionalId, name: farside-, patternType: prefix}
        operations: [Describe, Write]
