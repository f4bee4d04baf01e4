package io.farside.up;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.farside.events.Topic;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.kafka.listener.GenericKafkaListener;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.user.KafkaUser;
import io.strimzi.api.kafka.model.user.KafkaUserAuthorizationSimple;
import io.strimzi.api.kafka.model.user.acl.AclRuleTopicResource;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The resources in deploy/strimzi, against Strimzi's own model. */
class StrimziTest {
    private final Manifests resources = Manifests.parse(
            Manifests.source("deploy/strimzi/kafka.yaml") + "---\n" + Manifests.source("deploy/strimzi/user.yaml"));

    StrimziTest() throws IOException {}

    @Test
    void theChartValuesNameWhatStrimziMakes() throws IOException {
        Kafka kafka = resources.only(Kafka.class);
        KafkaUser user = resources.only(KafkaUser.class);
        String cluster = kafka.getMetadata().getName();
        GenericKafkaListener listener =
                kafka.getSpec().getKafka().getListeners().get(0);
        JsonNode values = Manifests.YAML
                .readTree(Manifests.source("deploy/strimzi/values.yaml"))
                .path("kafka");

        assertThat(user.getMetadata().getLabels()).containsEntry("strimzi.io/cluster", cluster);
        assertThat(resources.only(KafkaNodePool.class).getMetadata().getLabels())
                .containsEntry("strimzi.io/cluster", cluster);
        assertThat(values.at("/bootstrapServers").asText())
                .isEqualTo(cluster + "-kafka-bootstrap.farside.svc:" + listener.getPort());
        assertThat(values.at("/tls/caSecret").asText()).isEqualTo(cluster + "-cluster-ca-cert");
        assertThat(values.at("/sasl/mechanism").asText())
                .isEqualToIgnoringCase(listener.getAuth().getType())
                .isEqualToIgnoringCase(user.getSpec().getAuthentication().getType());
        assertThat(user.getMetadata().getName())
                .isEqualTo(values.at("/sasl/existingSecret").asText())
                .isEqualTo(values.at("/sasl/username").asText());
    }

    @Test
    void theUserMayUseEveryTopic() {
        var authorization = (KafkaUserAuthorizationSimple)
                resources.only(KafkaUser.class).getSpec().getAuthorization();
        List<String> prefixes = authorization.getAcls().stream()
                .filter(rule -> rule.getResource() instanceof AclRuleTopicResource)
                .map(rule -> ((AclRuleTopicResource) rule.getResource()).getName())
                .toList();

        assertThat(Topic.values()).allMatch(topic -> prefixes.stream().anyMatch(topic.kafkaName()::startsWith));
    }
}
