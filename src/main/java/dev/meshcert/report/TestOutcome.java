package dev.meshcert.report;

import dev.meshcert.results.RequirementResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** How a test ends in JUnit or Cucumber. It is the outcome that junit.xml shows. */
public record TestOutcome(TestCase.Status status, String message) {
    private static final int SCENARIOS_SHOWN = 3;

    /** A MUST has no answer. Test tools show this as an error, apart from a failure. */
    public static final class NoVerdictException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NoVerdictException(String message) {
            super(message);
        }
    }

    public static TestOutcome of(RequirementResult requirement, boolean strict) {
        String head = requirement.id() + " (" + requirement.level() + ") "
                + requirement.verdict().label();
        List<String> lines = new ArrayList<>();
        lines.add(requirement.reason() == null ? head : head + ": " + requirement.reason());
        TestCase.of(requirement, strict).stream()
                .filter(test -> requirement.reason() != null
                        && test.scenario().verdict() == requirement.verdict()
                        && !test.scenario().trace().isEmpty())
                .limit(SCENARIOS_SHOWN)
                .forEach(test -> {
                    lines.add(test.name());
                    lines.addAll(FailureText.evidence(test.scenario()));
                    // There may be no report folder to hold what a walk found.
                    Optional.ofNullable(test.scenario().feature())
                            .ifPresent(feature -> feature.lines().forEach(line -> lines.add("  | " + line)));
                });
        boolean fails = requirement.fails(requirement.verdict(), strict);
        return new TestOutcome(TestCase.status(requirement.verdict(), requirement.level(), fails), text(lines));
    }

    public static TestOutcome broken(List<String> reasons) {
        return new TestOutcome(TestCase.Status.BROKEN, text(reasons));
    }

    /** Text that is safe in a terminal, in XML, and in Allure, which shows some of it as HTML. */
    public static String inert(String line) {
        return AllureResults.inert(line);
    }

    private static String text(List<String> lines) {
        return String.join("\n", lines.stream().map(TestOutcome::inert).toList());
    }

    /** Throws what test tools take for this outcome, unless it is a pass. */
    public void raise() {
        switch (status) {
            case PASSED -> {}
            case FAILED -> throw withoutTrace(new AssertionFailedError(message));
            case BROKEN -> throw withoutTrace(new NoVerdictException(message));
            case SKIPPED -> throw withoutTrace(new TestAbortedException(message));
        }
    }

    // The cause is in the device, so Java's stack would only bury the message.
    private static <T extends Throwable> T withoutTrace(T outcome) {
        outcome.setStackTrace(new StackTraceElement[0]);
        return outcome;
    }
}
