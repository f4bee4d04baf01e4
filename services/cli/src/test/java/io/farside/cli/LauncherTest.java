package io.farside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the shell script against a stand-in for Java that prints its arguments. */
class LauncherTest {
    @TempDir
    private Path folder;

    private Path home;

    private record Run(int status, List<String> lines) {}

    @BeforeEach
    void install() throws IOException {
        home = folder.toRealPath().resolve("far side");
        write(home.resolve("bin/farside"), Files.readString(Path.of("src/main/sh/farside")));
        for (String jar : List.of("cli/farside-cli.jar", "up/quarkus-run.jar", "report/quarkus-run.jar")) {
            write(home.resolve("lib").resolve(jar), "");
        }
        write(folder.resolve("my jdk/bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
        Files.createSymbolicLink(folder.resolve("link"), Path.of("far side/bin/farside"));
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    }

    private Run run(String javaVersion, String... arguments) throws IOException, InterruptedException {
        write(folder.resolve("my jdk/release"), "IMPLEMENTOR=\"Test\"\nJAVA_VERSION=\"" + javaVersion + "\"\n");
        ProcessBuilder builder = new ProcessBuilder("sh", folder.resolve("link").toString()).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        builder.environment().put("JAVA_HOME", folder.resolve("my jdk").toString());
        builder.environment().put("JAVA_OPTS", "-Xmx1g -XX:+UseG1GC");
        Process process = builder.start();
        List<String> lines = process.inputReader().lines().toList();
        return new Run(process.waitFor(), lines);
    }

    @Test
    void eachCommandStartsItsJarWithTheArgumentsIntact() throws IOException, InterruptedException {
        assertThat(run("17.0.2", "solve", "a b", "*").lines())
                .endsWith("-Xmx1g", "-XX:+UseG1GC", "-jar", home + "/lib/cli/farside-cli.jar", "solve", "a b", "*")
                .doesNotContain("-XX:+UseSerialGC");
        assertThat(run("25", "up", "--demo").lines()).endsWith("-jar", home + "/lib/up/quarkus-run.jar", "--demo");
        assertThat(run("21-ea", "service", "report").lines()).endsWith("-jar", home + "/lib/report/quarkus-run.jar");
        assertThat(run("17", "service", "../up").status()).isEqualTo(2);
    }

    @Test
    void anArchiveOfClassesIsUsedOnceItIsThere() throws IOException, InterruptedException {
        String flag = "-XX:SharedArchiveFile=" + home + "/lib/cli/classes.jsa";
        assertThat(run("17", "inspect").lines()).doesNotContain(flag);

        write(home.resolve("lib/cli/classes.jsa"), "");

        assertThat(run("17", "inspect").lines()).contains(flag);
        assertThat(run("17", "up").lines()).doesNotContain(flag);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8.0_402", "11.0.22", "16"})
    void anOldJavaIsNamedAndNotStarted(String version) throws IOException, InterruptedException {
        Run run = run(version, "solve");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.lines()).singleElement().asString().contains(version, "Java 17 or later");
    }

    @Test
    void aMissingJavaIsNamed() throws IOException, InterruptedException {
        Files.delete(folder.resolve("my jdk/bin/java"));
        assertThat(run("17", "solve").lines()).singleElement().asString().contains("JAVA_HOME", "no bin/java");
    }
}
