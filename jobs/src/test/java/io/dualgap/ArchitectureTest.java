package io.dualgap;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.shard.Shards;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.dualgap");

    private static final String[] VOCABULARY = {"io.dualgap", "io.dualgap.text"};
    private static final int MAX_CLASSES_IN_PACKAGE = 20;

    @Test
    void theMathematicsKnowsNothingOfSparkOrFiles() {
        noClasses()
                .that()
                .resideInAnyPackage("io.dualgap.methods..", "io.dualgap.text", "io.dualgap.traffic..")
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "java.nio.file..")
                                .or(resideInAPackage("java.io").and(not(equivalentTo(Serializable.class)))))
                .check(CLASSES);
    }

    @Test
    void modulesDependOneWay() {
        usesOnly("io.dualgap.text");
        usesOnly("io.dualgap.methods..");
        usesOnly("io.dualgap.traffic..", "io.dualgap.methods..");
        usesOnly("io.dualgap.partitioning..", "io.dualgap.methods..");
    }

    /** They take arrays and iterators from {@code methods}, and ways to run tasks from {@code partitioning}. */
    @Test
    void formatsKnowNothingOfSolving() {
        usesOnly(
                "io.dualgap.formats..",
                "io.dualgap.methods.linalg",
                "io.dualgap.methods.shard",
                "io.dualgap.partitioning");
        noClasses()
                .that()
                .resideInAPackage("io.dualgap.formats..")
                .should()
                .dependOnClassesThat(belongToAnyOf(Shards.class, ShardStates.class, SolveSettings.class, Summary.class))
                .check(CLASSES);
    }

    private static void usesOnly(String module, String... others) {
        noClasses()
                .that()
                .resideInAPackage(module)
                .should()
                .dependOnClassesThat(resideInAPackage("io.dualgap..")
                        .and(resideOutsideOfPackages(module))
                        .and(resideOutsideOfPackages(VOCABULARY))
                        .and(not(resideInAnyPackage(others)))
                        .and(not(equivalentTo(Internal.class))))
                .check(CLASSES);
    }

    @Test
    void everyPackageSaysWhatItHoldsAndCanBeTakenInAtAGlance() throws IOException {
        for (String module : List.of("methods", "traffic", "partitioning", "formats", "jobs")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                Map<Path, Long> sizes = files.filter(Files::isRegularFile)
                        .filter(file -> !file.endsWith("package-info.java"))
                        .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
                assertThat(sizes).isNotEmpty().allSatisfy((folder, size) -> {
                    assertThat(size).as(folder.toString()).isLessThanOrEqualTo(MAX_CLASSES_IN_PACKAGE);
                    assertThat(folder.endsWith("io/dualgap") || Files.exists(folder.resolve("package-info.java")))
                            .as(folder.toString())
                            .isTrue();
                });
            }
        }
    }

    @Test
    void nothingDependsOnBreezeOrOnScalaSequences() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("breeze\\..*|org\\.json4s\\..*|scala\\..*Seq")
                .check(CLASSES);
    }

    @Test
    void nothingDependsOnTheCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.dualgap.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.dualgap.cli..", "picocli..")
                .check(CLASSES);
    }

    /** What is public is promised for good, so it must be a choice. */
    @Test
    void everyPublicTypeIsDocumentedApiOrMarkedInternal() throws IOException {
        String manual = Files.readString(Path.of("../docs/java-api.md"));

        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                        .filter(type -> !type.isAnnotatedWith(Internal.class)
                                && !type.getPackage().isAnnotatedWith(Internal.class))
                        .map(JavaClass::getSimpleName))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(manual).contains("`" + name + "`"));
    }

    @Test
    void theStepsOfAnEstimateAreRealMethods() throws IOException {
        List<MatchResult> steps = Pattern.compile("`([A-Z]\\w+)\\.([a-z]\\w+)`")
                .matcher(Files.readString(Path.of("../docs/architecture.md")))
                .results()
                .toList();

        assertThat(steps)
                .hasSizeBetween(5, 11)
                .allSatisfy(step -> assertThat(CLASSES.stream()
                                .filter(type -> type.getSimpleName().equals(step.group(1)))
                                .flatMap(type -> type.getMethods().stream())
                                .map(method -> method.getName()))
                        .as(step.group())
                        .contains(step.group(2)));
    }

    /** Maven keeps the modules apart. This keeps the packages within them so, and the shared ones free of any job. */
    @Test
    void packagesDependOneWay() {
        SlicesRuleDefinition.slices()
                .matching("io.dualgap.(**)")
                .should()
                .beFreeOfCycles()
                // The marker holds no code, and every package may carry it.
                .ignoreDependency(alwaysTrue(), equivalentTo(Internal.class))
                // Its package, promised for good, is otherwise the vocabulary that every module uses.
                .ignoreDependency(belongToAnyOf(RddMean.class), alwaysTrue())
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("..network", "..telemetry", "..series", "..examples", "..report", "..driver")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..estimate..", "..fit..", "..solve", "..route", "..rank", "..assign")
                .check(CLASSES);
    }
}
