package dev.meshcert.junit;

import static dev.meshcert.report.TestOutcome.inert;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.report.TestAttachments;
import dev.meshcert.report.TestCase;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import io.qameta.allure.Allure;
import io.qameta.allure.AllureLifecycle;
import io.qameta.allure.model.Status;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds a requirement's evidence to the test that allure-junit5 is recording. Only this class loads Allure. */
final class AllureEvidence {
    private AllureEvidence() {}

    static void add(RunResult run, RequirementResult requirement, byte[] capture) {
        AllureLifecycle allure = Allure.getLifecycle();
        if (allure.getCurrentTestCase().isEmpty()) {
            return;
        }
        DeviceResult device = run.devices().stream()
                .filter(known -> known.protocol().equals(requirement.protocol()))
                .findFirst()
                .orElseThrow();
        // JUnit knows a dynamic test by its place alone, which changes with the selection.
        allure.updateTestCase(test -> {
            String id = test.getFullName() + " " + requirement.id();
            test.setFullName(id).setTestCaseId(id).setHistoryId(inert(id + " " + device.name() + " " + run.rig()));
        });
        label(requirement);
        Allure.parameter("device", inert(device.name()));
        Allure.parameter("rig", inert(run.rig()));
        // Excluded, so that a test's history goes on from one firmware to the next.
        Allure.parameter("firmware", inert(device.version()), true);
        TestCase.of(requirement, run.strict()).forEach(test -> addScenario(allure, test));
        if (requirement.scenarios().stream()
                .anyMatch(scenario -> !scenario.trace().isEmpty())) {
            allure.addAttachment("Sequence chart", "text/html", ".html", TestAttachments.charts(requirement));
        }
        if (capture.length > 0) {
            allure.addAttachment("Capture", "application/x-pcapng", ".pcapng", capture);
        }
        allure.addAttachment(
                "Device", "text/plain", ".txt", describe(run, device).getBytes(UTF_8));
    }

    private static void label(RequirementResult requirement) {
        Allure.epic(requirement.protocol());
        Allure.feature(inert(requirement.sectionTitle()));
        Allure.label("tag", requirement.id());
        Allure.label("tag", requirement.level().name());
        Allure.label("severity", TestCase.severity(requirement.level()));
    }

    private static void addScenario(AllureLifecycle allure, TestCase test) {
        ScenarioResult scenario = test.scenario();
        Status status = Status.valueOf(test.status().name());
        String id = UUID.randomUUID().toString();
        allure.startStep(id, step(test.name(), status));
        for (StepResult step : scenario.steps()) {
            Status own = step.status() == StepResult.Status.STOPPED
                    ? status
                    : Status.valueOf(step.status().name());
            Allure.step(inert(step.keyword() + " " + step.text()), own);
        }
        if (!scenario.trace().isEmpty() && test.status() != TestCase.Status.PASSED) {
            allure.addAttachment(
                    "Trace",
                    "text/plain",
                    ".txt",
                    TestAttachments.trace(scenario).getBytes(UTF_8));
        }
        allure.stopStep(id);
    }

    private static io.qameta.allure.model.StepResult step(String name, Status status) {
        return new io.qameta.allure.model.StepResult().setName(inert(name)).setStatus(status);
    }

    private static String describe(RunResult run, DeviceResult device) {
        List<String> facts = List.of(
                "device        " + device.name() + " " + device.version(),
                "rig           " + run.rig(),
                "draft         " + device.draft(),
                "clock         " + device.clock(),
                "controls      " + device.controls(),
                "capabilities  " + device.capabilities(),
                "timers        " + device.timers(),
                "values        " + device.values(),
                "readings      " + device.settings(),
                "suite         meshcert " + run.suiteVersion() + ", seed " + run.seed());
        return Stream.concat(facts.stream(), device.notices().stream().map(notice -> "notice        " + notice))
                .map(line -> inert(line) + "\n")
                .collect(Collectors.joining());
    }
}
