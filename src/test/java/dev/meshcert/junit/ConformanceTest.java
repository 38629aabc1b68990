package dev.meshcert.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.report.TestOutcome.NoVerdictException;
import dev.meshcert.testing.Cli;
import dev.meshcert.text.UsageException;
import io.qameta.allure.Allure;
import io.qameta.allure.AllureLifecycle;
import io.qameta.allure.FileSystemResultsWriter;
import io.qameta.allure.model.Attachment;
import io.qameta.allure.model.Status;
import io.qameta.allure.model.StepResult;
import io.qameta.allure.model.TestResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class ConformanceTest {
    private static final Protocol MLE = Protocols.named("mle");

    @TempDir
    Path folder;

    @Test
    void theTestsHaveTheVerdictsOfTheCommand() {
        Cli.call("run", "--device", "reference:MLE-8-5", "--requirement", "MLE-8", "--seed", 7, "--out", folder);

        Map<String, Throwable> thrown = thrown(
                Conformance.ofDevice("reference:MLE-8-5").requirements("mle-8").seed(7));

        Map<String, String> verdicts = Cli.verdicts(folder);
        assertThat(thrown.keySet()).containsExactlyInAnyOrderElementsOf(verdicts.keySet());
        verdicts.forEach((id, verdict) -> {
            assertThat(thrown.get(id) == null).as(id).isEqualTo(verdict.equals("pass"));
            assertThat(thrown.get(id) instanceof AssertionError).as(id).isEqualTo(verdict.equals("fail"));
        });
        assertThat(thrown.get("MLE-8-5"))
                .hasMessageStartingWith("MLE-8-5 (MUST) fail")
                .hasMessageContainingAll(
                        "<- here", "meshcert run --device reference:MLE-8-5 --requirement MLE-8-5 --seed 7");
    }

    @Test
    void aBrokenShouldIsSkippedWithItsEvidenceUnlessStrict() {
        String should = Cli.call("list", "--protocol", "mle")
                .out()
                .lines()
                .filter(line -> line.matches("MLE-\\S+ +SHOULD +device.*"))
                .findFirst()
                .orElseThrow()
                .split(" ", 2)[0];
        Conformance run = Conformance.ofDevice("reference:" + should).requirements(should);

        assertThat(thrown(run).get(should))
                .isInstanceOf(TestAbortedException.class)
                .hasMessageContainingAll("warn", "expected");
        assertThat(thrown(run.strict()).get(should)).isInstanceOf(AssertionFailedError.class);
    }

    @Test
    void aDeviceThatCannotBeReachedIsNeverGreen() throws IOException {
        Path rig = Files.writeString(folder.resolve("rig.toml"), """
                format = 1
                protocol = "mle"
                [device]
                transport = "exec"
                command = "no-such-firmware"
                """);

        Map<String, Throwable> thrown = thrown(Conformance.ofRig(rig).requirements("MLE-8-5"));

        assertThat(thrown).containsKeys("MLE-8-5", "The");
        assertThat(thrown.values()).hasOnlyElementsOfType(NoVerdictException.class);
    }

    @Test
    void aWrongCallThrows() {
        assertThatThrownBy(Conformance.ofDevice("reference").requirements("MLE-99")::tests)
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("matches no requirement");
        assertThatThrownBy(faulty("any").protocol("amp")::tests).hasMessageContaining("one protocol");
        assertThatThrownBy(() -> faulty("any").set("no-such", "1")).isInstanceOf(UsageException.class);
    }

    @Test
    void aStackInProcessIsNotRepeatedByACommandThatWouldTestTheReference() {
        assertThat(thrown(faulty("acme").seed(3)).get("MLE-8-5"))
                .hasMessageContaining(".requirements(\"MLE-8-5\").seed(3)")
                .hasMessageNotContaining("meshcert run");
    }

    @Test
    void allureGetsStepsChartCaptureAndDevice() throws IOException {
        TestResult result = recorded(faulty("<b>acme"));

        assertThat(result.getHistoryId()).contains("MLE-8-5", "acme");
        assertThat(result.getParameters().get(0).getValue()).isEqualTo("\\x3cb>acme");
        StepResult failed = result.getSteps().stream()
                .filter(scenario -> scenario.getStatus() == Status.FAILED)
                .findFirst()
                .orElseThrow();
        assertThat(failed.getSteps()).extracting(StepResult::getStatus).contains(Status.PASSED, Status.FAILED);
        assertThat(attached(failed.getAttachments(), "Trace")).content().contains("<- here");
        assertThat(attached(result.getAttachments(), "Sequence chart"))
                .content()
                .contains("frame offending");
        assertThat(attached(result.getAttachments(), "Device")).content().contains("acme 2.1", "stepped");

        Path checked = folder.resolve("checked");
        Cli.call("check", attached(result.getAttachments(), "Capture"), "--protocol", "mle", "--out", checked);
        assertThat(Cli.results(checked).get("messages").asInt())
                .isGreaterThan(result.getSteps().size());
    }

    private static Conformance faulty(String name) {
        var fault = MLE.faults().stream()
                .filter(known -> known.requirement().equals("MLE-8-5"))
                .findFirst()
                .orElseThrow();
        return Conformance.ofFirmware("MLE", name, "2.1", fault.firmware().apply(Settings.defaults(MLE)))
                .requirements("MLE-8-5");
    }

    /** What each test throws, by the first word of its name. */
    private static Map<String, Throwable> thrown(Conformance run) {
        Map<String, Throwable> thrown = new LinkedHashMap<>();
        withAllure(
                new AllureLifecycle(),
                () -> run.tests()
                        .forEach(test -> thrown.put(
                                test.getDisplayName().split(" ", 2)[0],
                                catchThrowable(test.getExecutable()::execute))));
        return thrown;
    }

    private TestResult recorded(Conformance run) {
        DynamicTest test = run.tests()
                .filter(any -> any.getDisplayName().startsWith("MLE-8-5 "))
                .findFirst()
                .orElseThrow();
        AllureLifecycle allure = new AllureLifecycle(new FileSystemResultsWriter(folder));
        TestResult result = new TestResult().setUuid("test");
        allure.scheduleTestCase(result);
        allure.startTestCase("test");
        withAllure(
                allure, () -> assertThatThrownBy(test.getExecutable()::execute).isInstanceOf(AssertionError.class));
        return result;
    }

    private static void withAllure(AllureLifecycle allure, Runnable work) {
        AllureLifecycle own = Allure.getLifecycle();
        Allure.setLifecycle(allure);
        try {
            work.run();
        } finally {
            Allure.setLifecycle(own);
        }
    }

    private Path attached(List<Attachment> attachments, String name) {
        return attachments.stream()
                .filter(attachment -> attachment.getName().equals(name))
                .map(attachment -> folder.resolve(attachment.getSource()))
                .findFirst()
                .orElseThrow();
    }
}
