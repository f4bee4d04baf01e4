package io.farside.up;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final List<String> SERVICES = List.of("ingest", "iterate", "optimize", "report");
    private static final JavaClasses CLASSES = new ClassFileImporter().importPackages("io.farside");

    @ParameterizedTest
    @ValueSource(strings = {"ingest", "iterate", "optimize", "report", "solver", "formats", "events", "runtime"})
    void noServiceOrCommonModuleUsesAnotherService(String module) {
        noClasses()
                .that()
                .resideInAPackage("io.farside." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(othersThan(module)
                        .map(service -> "io.farside." + service + "..")
                        .toArray(String[]::new))
                .check(CLASSES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ingest", "iterate", "optimize", "report"})
    void noServiceIsBuiltWithAnother(String service) throws IOException {
        assertThat(Files.readString(Path.of("..", service, "pom.xml")))
                .doesNotContain(
                        othersThan(service).map(other -> "farside-" + other).toList());
    }

    private static Stream<String> othersThan(String module) {
        return SERVICES.stream().filter(service -> !service.equals(module));
    }
}
