package dev.meshcert;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.meshcert.cli.Main;
import dev.meshcert.protocol.Protocols;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void wireKnowsOnlyBytes() {
        usesOnly("dev.meshcert.*.wire..", "dev.meshcert.bytes");
    }

    @Test
    void aStackKnowsItsWireAndTheDevicePort() {
        usesOnly(
                "dev.meshcert.*.stack..",
                "dev.meshcert.*.wire..",
                "dev.meshcert.*.contract",
                "dev.meshcert.device",
                "dev.meshcert.bytes",
                "dev.meshcert.text");
    }

    @Test
    void aStackDoesNoInputOrOutputAndReadsNoClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.meshcert.*.stack..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio.file..", "java.net..", "java.time..")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(SOURCE);
    }

    @Test
    void whatJudgesADeviceCannotSeeInsideTheReference() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.meshcert.*.steps..",
                        "dev.meshcert.*.model..",
                        "dev.meshcert.*.walk..",
                        "dev.meshcert.*.interop..",
                        "dev.meshcert.*.fuzz..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.meshcert.*.stack..", "dev.meshcert.*.faults..")
                .check(SOURCE);
    }

    @Test
    void playingMovesKnowsNothingOfRuns() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.meshcert.connection", "dev.meshcert.play", "dev.meshcert.walk..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.meshcert.run..")
                .check(SOURCE);
    }

    @Test
    void reportsReadResultsOnly() {
        usesOnly("dev.meshcert.report..", "dev.meshcert.results..", "dev.meshcert.text", "dev.meshcert.bytes");
    }

    @Test
    void aProtocolIsReachedOnlyThroughTheProtocolInterface() {
        Protocols.all().forEach(protocol -> {
            String own = protocol.getClass().getPackageName() + "..";
            noClasses()
                    .that()
                    .resideOutsideOfPackage(own)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(own)
                    .check(SOURCE);
        });
    }

    private static void usesOnly(String own, String... allowed) {
        noClasses()
                .that()
                .resideInAPackage(own)
                .should()
                .dependOnClassesThat(resideInAPackage("dev.meshcert..")
                        .and(not(resideInAPackage(own)))
                        .and(not(resideInAnyPackage(allowed))))
                .check(SOURCE);
    }
}
