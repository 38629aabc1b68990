package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import java.util.List;

/** A scenario as tools that know only four outcomes see it. Nothing but a pass is shown as passed. */
public record TestCase(ScenarioResult scenario, Status status, String label, List<String> output) {
    private TestCase(ScenarioResult scenario, Status status) {
        this(scenario, status, scenario.verdict().label(), List.of());
    }

    public enum Status {
        PASSED,
        FAILED,
        BROKEN,
        SKIPPED
    }

    /** One for each scenario, or one for the requirement itself if it has none. */
    public static List<TestCase> of(RequirementResult requirement, boolean strict) {
        List<ScenarioResult> scenarios = requirement.scenarios().isEmpty()
                ? List.of(standIn(requirement.statement(), requirement.verdict(), String.valueOf(requirement.reason())))
                : requirement.scenarios();
        return scenarios.stream()
                .map(scenario -> new TestCase(
                        scenario,
                        status(scenario.verdict(), requirement.level(), requirement.fails(scenario.verdict(), strict)),
                        Wording.isUnanswered(requirement)
                                ? Wording.UNANSWERED
                                : scenario.verdict().label(),
                        List.of()))
                .toList();
    }

    /** The run as a whole, so that one which is incomplete never looks green. */
    static TestCase ofRun(RunResult result) {
        if (result.fuzz() != null) {
            return ofFuzzing(result, result.fuzz());
        }
        RunVerdict verdict = result.verdict();
        Status status = switch (verdict) {
            case CONFORMANT -> Status.PASSED;
            case PARTIAL -> Status.SKIPPED;
            case NON_CONFORMANT -> Status.FAILED;
            case INCOMPLETE -> Status.BROKEN;
        };
        Verdict nearest = switch (verdict) {
            case CONFORMANT -> Verdict.PASS;
            case PARTIAL -> Verdict.NOT_RUN;
            case NON_CONFORMANT -> Verdict.FAIL;
            case INCOMPLETE -> Verdict.INCONCLUSIVE;
        };
        return new TestCase(
                standIn("The device is conformant", nearest, verdict.label() + ": " + result.reason()),
                status,
                nearest.label(),
                FailureText.overview(result));
    }

    private static TestCase ofFuzzing(RunResult result, FuzzResult fuzz) {
        Verdict quiet = result.troubles().isEmpty() ? Verdict.PASS : Verdict.INCONCLUSIVE;
        Verdict verdict = fuzz.findings().isEmpty() ? quiet : Verdict.FAIL;
        String reason = String.join("; ", FuzzText.outline(result, fuzz));
        return new TestCase(
                standIn("Fuzzing finds nothing", verdict, reason), status(verdict, Level.MUST, verdict.isBreach()));
    }

    private static ScenarioResult standIn(String name, Verdict verdict, String reason) {
        return ScenarioResult.skipped(name, verdict, reason, "", "");
    }

    static Status status(Verdict verdict, Level level, boolean fails) {
        if (verdict == Verdict.PASS) {
            return Status.PASSED;
        }
        if (fails) {
            return Status.FAILED;
        }
        return level == Level.MUST && verdict.isOpen() ? Status.BROKEN : Status.SKIPPED;
    }

    /** As Allure names it. */
    public static String severity(Level level) {
        return switch (level) {
            case MUST -> "critical";
            case SHOULD -> "normal";
            case INFO -> "minor";
        };
    }

    public String name() {
        return scenario.seenIn() == null ? scenario.name() : "During " + scenario.seenIn() + ": " + scenario.name();
    }

    String message() {
        return label + ": " + scenario.reason();
    }
}
