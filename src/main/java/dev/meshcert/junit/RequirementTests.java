package dev.meshcert.junit;

import dev.meshcert.report.TestOutcome;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.run.RunListener;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;

/** Turns one run's results into tests. */
final class RequirementTests {
    private final @Nullable ScenarioCaptures captures = hasAllure() ? new ScenarioCaptures() : null;

    /** To be given to the run. */
    RunListener listener() {
        return captures == null ? RunListener.NONE : captures;
    }

    /** A run can be incomplete with every requirement passed, as after a crash. One more test then says so. */
    Stream<DynamicTest> of(RunResult run) {
        Stream<DynamicTest> tests = run.requirements().stream().map(requirement -> test(run, requirement));
        if (run.troubles().isEmpty() && run.verdict() != RunVerdict.INCOMPLETE) {
            return tests;
        }
        TestOutcome outcome = TestOutcome.broken(run.troubles().isEmpty() ? List.of(run.reason()) : run.troubles());
        return Stream.concat(tests, Stream.of(DynamicTest.dynamicTest("The run is complete", outcome::raise)));
    }

    private DynamicTest test(RunResult run, RequirementResult requirement) {
        return DynamicTest.dynamicTest(TestOutcome.inert(requirement.id() + " " + requirement.statement()), () -> {
            if (captures != null) {
                AllureEvidence.add(run, requirement, captures.of(requirement));
            }
            TestOutcome.of(requirement, run.strict()).raise();
        });
    }

    private static boolean hasAllure() {
        return RequirementTests.class.getClassLoader().getResource("io/qameta/allure/Allure.class") != null;
    }
}
