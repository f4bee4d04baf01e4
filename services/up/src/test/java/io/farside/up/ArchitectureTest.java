package io.farside.up;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.farside.solver.ProblemInfo;
import io.farside.solver.internal.engine.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final List<String> SERVICES = List.of("ingest", "iterate", "optimize", "report");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.farside");
    private static final Path MODULES = Path.of("..");
    private static final String INTERNAL = "io.farside.solver.internal";
    private static final int MOST_FILES = 25;

    /** What any module may use of the solver's internals. Every other package there belongs to some engine. */
    private static final String[] SHARED = {INTERNAL, INTERNAL + ".engine", INTERNAL + ".options", INTERNAL + ".numeric"
    };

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

    /** The Java interface holds both the values that all packages share and the calls into them, so it stands apart. */
    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.farside.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage("io.farside.solver"), alwaysTrue())
                .check(CLASSES);
    }

    @Test
    void theSolversInternalsUseOnlyTheValuesOfItsJavaInterface() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "io[.]farside[.]solver[.](Solver|Settings|Solution|Snapshots|SmoothedFrame|Memory|Learned|SidewaysHeat)")
                .check(CLASSES);
    }

    @Test
    void outsideTheSolverOnlyCodecsAndTheirRegistryKnowAnEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.farside.solver..")
                .and()
                .haveNameNotMatching(
                        "io[.]farside[.](events[.]\\w+(Codec|Messages)|runtime[.]engine[.]Engines)([$].*)?")
                .should()
                .dependOnClassesThat(resideInAPackage(INTERNAL + "..").and(resideOutsideOfPackages(SHARED)))
                .check(CLASSES);
    }

    @Test
    void servicesReachTheSolverOnlyThroughEngines() {
        noClasses()
                .that()
                .resideInAnyPackage(Stream.concat(SERVICES.stream(), Stream.of("runtime"))
                        .map(module -> "io.farside." + module + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io[.]farside[.]solver[.](Solver|Settings|SidewaysHeat)")
                .check(CLASSES);
    }

    @Test
    void enginesDoNotKnowEachOther() {
        slices().matching(INTERNAL + ".(*)..")
                .that(describe(
                        "are engines",
                        slice -> slice.stream()
                                .anyMatch(type -> type.isAssignableTo(Engine.class) && !type.isInterface())))
                .should()
                .notDependOnEachOther()
                .check(CLASSES);
    }

    @Test
    void choosingAResultNeitherIteratesNorFitsNorLearns() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + ".modal.estimate")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*[.]modal[.](iterate[.]Iteration|prior[.]SpectraFit|(fit|learn|smooth)[.].*)")
                .check(CLASSES);
    }

    /** Handover is the migration of streams whose memory release 0.1.0 left in optimize. */
    @Test
    void onlyIterateRunsTheSecondStep() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.farside.iterate")
                .and()
                .doNotHaveSimpleName("Handover")
                .should()
                .callMethodWhere(target(name("iterate"))
                        .and(target(owner(simpleName("StreamEngine").or(simpleName("Handover"))))))
                .check(CLASSES);
    }

    /** A name that is not there cannot be compared. The command line's examples and the demo have to name theirs. */
    @Test
    void noServiceOrPageNamesAProblem() throws IOException {
        String names = ProblemInfo.all().stream().map(ProblemInfo::name).collect(Collectors.joining("|"));
        List<Path> files = sources()
                .filter(file -> file.toString().matches(".*[.](java|js)"))
                .filter(file -> !file.toString().matches("[.][.]/(common/solver|up|bench|load)/.*|.*/Examples.java"))
                .toList();
        assertThat(files)
                .hasSizeGreaterThan(100)
                .allSatisfy(file -> assertThat(Files.readString(file))
                        .as("%s", file)
                        .doesNotContainPattern("[\"'](" + names + ")[\"']"));
    }

    @Test
    void noPackageOutgrowsItsJob() throws IOException {
        Map<Path, Long> sizes = sources()
                .filter(file -> file.toString().matches(".*/[A-Z]\\w*[.]java"))
                .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
        assertThat(sizes)
                .isNotEmpty()
                .allSatisfy(
                        (folder, files) -> assertThat(files).as("%s", folder).isLessThanOrEqualTo(MOST_FILES));
    }

    private static Stream<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(MODULES)) {
            return files.filter(file -> file.toString().contains("/src/main/")).toList().stream();
        }
    }

    private static Stream<String> othersThan(String module) {
        return SERVICES.stream().filter(service -> !service.equals(module));
    }
}
