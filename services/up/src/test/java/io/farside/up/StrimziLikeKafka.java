package io.farside.up;

import com.fasterxml.jackson.databind.JsonNode;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;

/** One broker with what deploy/strimzi asks for: TLS, SCRAM, and a user who may do only what its rules allow. */
record StrimziLikeKafka(EmbeddedBroker broker, Admin admin) implements AutoCloseable {
    private static final String PASSWORD = "not-${a}-$$ecret";
    private static final String SCRAM = "org.apache.kafka.common.security.scram.ScramLoginModule required";
    private static final String OWN_LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required"
            + " username=\"self\" password=\"own\" user_self=\"own\";";

    /** The user comes after the broker, as with Strimzi, so a service that is waiting has its first logins refused. */
    static StrimziLikeKafka start(Path folder, int port, Identity identity)
            throws IOException, ExecutionException, InterruptedException {
        String certificate = Files.readString(identity.certificate());
        Map<String, String> trust = Map.of("ssl.truststore.type", "PEM", "ssl.truststore.certificates", certificate);
        Map<String, String> server = new HashMap<>(trust);
        server.put("ssl.keystore.type", "PEM");
        server.put("ssl.keystore.key", Files.readString(identity.key()));
        server.put("ssl.keystore.certificate.chain", certificate);
        server.put("listener.security.protocol.map", "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT");
        server.put("inter.broker.listener.name", "PLAINTEXT");
        server.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-512");
        server.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        server.put("listener.name.plaintext.plain.sasl.jaas.config", OWN_LOGIN);
        server.put("listener.name.plaintext.scram-sha-512.sasl.jaas.config", SCRAM + ";");
        server.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        // The broker has no name on the controller's listener.
        server.put("super.users", "User:self;User:ANONYMOUS");
        EmbeddedBroker broker = EmbeddedBroker.start(folder, port, server);

        Map<String, Object> client = new HashMap<>(trust);
        client.put("bootstrap.servers", Loopback.ADDRESS + ":" + port);
        client.put("security.protocol", "SASL_SSL");
        client.put("sasl.mechanism", "PLAIN");
        client.put("sasl.jaas.config", OWN_LOGIN);
        Admin admin = Admin.create(client);
        KafkaUser user = user();
        // The rules come first, so that a service which has logged in is never refused for want of them.
        admin.createAcls(rules(user)).all().get();
        admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                        user.getMetadata().getName(),
                        new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
                        PASSWORD)))
                .all()
                .get();
        return new StrimziLikeKafka(broker, admin);
    }

    /** What Strimzi puts in the user's Secret. */
    static Map<String, String> login() throws IOException {
        String name = user().getMetadata().getName();
        return Map.of(
                "password",
                PASSWORD,
                "sasl.jaas.config",
                "%s username=\"%s\" password=\"%s\";".formatted(SCRAM, name, PASSWORD));
    }

    @Override
    public void close() {
        admin.close();
        broker.close();
    }

    private static KafkaUser user() throws IOException {
        return Manifests.parse(Manifests.source("deploy/strimzi/user.yaml")).only(KafkaUser.class);
    }

    private static List<AclBinding> rules(KafkaUser user) {
        List<AclBinding> rules = new ArrayList<>();
        for (JsonNode rule :
                Client.JSON.valueToTree(user.getSpec().getAuthorization()).path("acls")) {
            ResourcePattern resource = new ResourcePattern(
                    SecurityUtils.resourceType(
                            rule.at("/resource/type").asText().toUpperCase(Locale.ROOT)),
                    rule.at("/resource/name").asText(),
                    rule.at("/resource/patternType").asText().equals("prefix")
                            ? PatternType.PREFIXED
                            : PatternType.LITERAL);
            for (JsonNode operation : rule.path("operations")) {
                rules.add(new AclBinding(
                        resource,
                        new AccessControlEntry(
                                "User:" + user.getMetadata().getName(),
                                "*",
                                SecurityUtils.operation(operation.asText()),
                                AclPermissionType.ALLOW)));
            }
        }
        return rules;
    }
}
