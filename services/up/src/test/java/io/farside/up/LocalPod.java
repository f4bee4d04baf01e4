package io.farside.up;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretKeySelector;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.farside.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A pod of a rendered StatefulSet, run as a process: its image's entry point, with only the pod's environment. */
final class LocalPod implements AutoCloseable {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$|\\$\\((\\w+)\\)");

    private final Manifests cluster;
    private final String name;
    private final Path root;
    private final Container container;
    private final int port = Ports.free();
    private final Visitor visitor;
    private final Launched process;

    /** The identity is that of the certificate which the pod serves, if it has one. */
    LocalPod(Manifests cluster, String name, Identity identity, Path folder) throws IOException {
        this.cluster = cluster;
        this.name = name;
        root = Files.createTempDirectory(folder, name);
        visitor = Visitor.of(identity, port);
        PodSpec spec = cluster.named(StatefulSet.class, name.replaceFirst("-\\d+$", ""))
                .getSpec()
                .getTemplate()
                .getSpec();
        container = spec.getContainers().get(0);
        for (VolumeMount mount : container.getVolumeMounts()) {
            Path target = Files.createDirectories(Path.of(local(mount.getMountPath())));
            for (Volume volume : spec.getVolumes()) {
                if (volume.getName().equals(mount.getName())) {
                    project(files(volume), target);
                }
            }
        }
        List<String> command = new ArrayList<>(List.of("env", "-i", "PATH=" + System.getenv("PATH")));
        command.add("JAVA_HOME=" + System.getProperty("java.home"));
        command.add("JAVA_OPTS=-XX:TieredStopAtLevel=1 -Xmx768m -Djava.io.tmpdir=" + local("/tmp"));
        environment().forEach((variable, value) -> command.add(variable + "=" + local(value)));
        command.addAll(entryPoint());
        container.getArgs().forEach(argument -> command.add(local(argument)));
        process = Launched.command(command, root, Map.of());
    }

    /** All that differs from a cluster: the address, the port, and where the volumes are. */
    private String local(String value) {
        if (value.equals("0.0.0.0")) {
            return Loopback.ADDRESS;
        }
        if (value.equals(container.getPorts().get(0).getContainerPort().toString())) {
            return Integer.toString(port);
        }
        boolean mounted = container.getVolumeMounts().stream()
                .anyMatch(mount -> (value + "/").startsWith(mount.getMountPath() + "/"));
        return mounted ? root + value : value;
    }

    static String secret(Manifests cluster, SecretKeySelector selector) {
        return secret(cluster, selector.getName(), selector.getKey());
    }

    static String secret(Manifests cluster, String name, String key) {
        Map<String, String> data = cluster.named(Secret.class, name).getData();
        assertThat(data).containsKey(key);
        return new String(Base64.getDecoder().decode(data.get(key)), UTF_8);
    }

    Launched process() {
        return process;
    }

    /** A client without credentials, that speaks the scheme of the pod's probes. */
    Visitor visitor() {
        return speaking(container.getReadinessProbe().getHttpGet().getScheme());
    }

    Visitor speaking(String scheme) {
        return new Visitor(visitor.http(), visitor.url().replace("https", scheme.toLowerCase(Locale.ROOT)), Map.of());
    }

    void awaitStarted() {
        awaitPassing(container.getStartupProbe());
    }

    void awaitReady() {
        awaitPassing(container.getReadinessProbe());
    }

    boolean isLive() throws IOException, InterruptedException {
        return passes(container.getLivenessProbe());
    }

    boolean isReady() throws IOException, InterruptedException {
        return passes(container.getReadinessProbe());
    }

    @Override
    public void close() {
        process.close();
    }

    private void awaitPassing(Probe probe) {
        await().atMost(Launched.PATIENCE)
                .failFast(() -> assertThat(process.process().isAlive())
                        .as(process.output())
                        .isTrue())
                .ignoreExceptionsInstanceOf(IOException.class)
                .untilAsserted(
                        () -> assertThat(passes(probe)).as(process.output()).isTrue());
    }

    private boolean passes(Probe probe) throws IOException, InterruptedException {
        assertThat(container.getPorts())
                .extracting(ContainerPort::getName)
                .containsExactly(probe.getHttpGet().getPort().getStrVal());
        Visitor kubelet = speaking(probe.getHttpGet().getScheme());
        return kubelet.get(probe.getHttpGet().getPath()).status() == 200;
    }

    private Map<String, String> environment() {
        Map<String, String> values = new LinkedHashMap<>();
        for (EnvVar variable : container.getEnv()) {
            if (variable.getValueFrom() == null) {
                values.put(variable.getName(), expand(variable.getValue(), values));
            } else if (variable.getValueFrom().getFieldRef() == null) {
                values.put(
                        variable.getName(),
                        secret(cluster, variable.getValueFrom().getSecretKeyRef()));
            } else {
                assertThat(variable.getValueFrom().getFieldRef().getFieldPath()).isEqualTo("metadata.name");
                values.put(variable.getName(), name);
            }
        }
        return values;
    }

    private static String expand(String text, Map<String, String> earlier) {
        return REFERENCE
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) == null ? "$" : requireNonNull(earlier.get(found.group(1)))));
    }

    private Map<String, String> files(Volume volume) {
        Map<String, String> files = new HashMap<>();
        if (volume.getConfigMap() != null) {
            files.putAll(cluster.named(ConfigMap.class, volume.getConfigMap().getName())
                    .getData());
        }
        if (volume.getSecret() != null) {
            for (KeyToPath item : volume.getSecret().getItems()) {
                files.put(item.getPath(), secret(cluster, volume.getSecret().getSecretName(), item.getKey()));
            }
        }
        return files;
    }

    /** As the kubelet does it: each file is a link into a hidden folder. */
    private static void project(Map<String, String> files, Path target) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Path hidden = Files.createDirectories(target.resolve("..data")).resolve(file.getKey());
            Files.createSymbolicLink(target.resolve(file.getKey()), Files.writeString(hidden, file.getValue()));
        }
    }

    /** Lays out the launcher and the one application as the image does, and reads its command from the Dockerfile. */
    private List<String> entryPoint() throws IOException {
        String image = container.getImage().replaceAll(".*/|:.*", "");
        Path services = Manifests.REPOSITORY.resolve("services");
        Path launcher = Files.createDirectories(root.resolve("opt/farside/bin")).resolve("farside");
        Files.copy(services.resolve("cli/src/main/sh/farside"), launcher);
        Files.createSymbolicLink(
                Files.createDirectory(root.resolve("opt/farside/lib")).resolve(image),
                services.resolve(image + "/target/quarkus-app"));

        Matcher stage = Pattern.compile("(?s) AS " + image + "\n.*?ENTRYPOINT (\\[.*?])")
                .matcher(Manifests.source("docker/Dockerfile"));
        assertThat(stage.find()).as(image).isTrue();
        String[] words = Client.JSON.readValue(stage.group(1), String[].class);
        words[0] = root + words[0];
        return List.of(words);
    }
}
