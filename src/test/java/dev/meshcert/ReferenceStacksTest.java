package dev.meshcert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.junit.Conformance;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.testing.Cli;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Each reference stack, tested as a vendor would test theirs, except that it may skip nothing. */
class ReferenceStacksTest {
    @TempDir
    Path reports;

    @TestFactory
    Stream<DynamicNode> passesEveryTestableRequirement() {
        return Protocols.all().stream().map(protocol -> dynamicContainer(protocol.title(), tests(protocol)));
    }

    private Stream<DynamicTest> tests(Protocol protocol) {
        Path folder = reports.resolve(protocol.name());
        Stream<DynamicTest> requirements = Conformance.ofFirmware(
                        protocol.name(), "reference", "1", protocol.reference(Settings.defaults(protocol)))
                .strict()
                .reportTo(folder)
                .tests()
                .filter(test -> !isDeclared(protocol, test))
                .map(test -> dynamicTest(
                        test.getDisplayName(),
                        () -> assertThatCode(test.getExecutable()::execute).doesNotThrowAnyException()));
        return Stream.concat(requirements, Stream.of(dynamicTest("It is conformant, with no notice", () -> {
            JsonNode results = Cli.results(folder);
            assertThat(results.get("verdict").asText()).isEqualTo("conformant");
            assertThat(results.get("devices").get(0).get("notices")).isEmpty();
        })));
    }

    private static boolean isDeclared(Protocol protocol, DynamicTest test) {
        return Catalog.of(protocol)
                .rule(test.getDisplayName().split(" ", 2)[0])
                .filter(rule -> rule.isDeclared())
                .isPresent();
    }
}
