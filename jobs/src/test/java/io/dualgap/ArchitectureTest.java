package io.dualgap;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.dualgap");

    @Test
    void methodsKnowNothingOfSpark() {
        noClasses()
                .that()
                .resideInAPackage("io.dualgap.methods..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..", "io.dualgap.partitioning..")
                .check(CLASSES);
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
                .resideOutsideOfPackage("io.dualgap.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.dualgap.cli", "picocli..")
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

    /** Maven keeps the modules apart. This keeps the packages within them so, and the shared ones free of any job. */
    @Test
    void packagesDependOneWay() {
        SlicesRuleDefinition.slices()
                .matching("io.dualgap.(**)")
                .should()
                .beFreeOfCycles()
                // The marker holds no code, and every package may carry it.
                .ignoreDependency(alwaysTrue(), equivalentTo(Internal.class))
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("..partitioning..", "..methods..")
                .should()
                .dependOnClassesThat(resideInAPackage("io.dualgap..")
                        .and(resideOutsideOfPackages("..partitioning..", "..methods..")))
                .check(CLASSES);
        noClasses()
                .that()
                .resideInAnyPackage("io.dualgap.io", "..output", "..network", "..report", "..solving")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.dualgap.estimate", "io.dualgap.fit", "io.dualgap.solve", "..route", "..ranking", "..assign")
                .check(CLASSES);
    }
}
