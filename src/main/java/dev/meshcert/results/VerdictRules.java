package dev.meshcert.results;

import dev.meshcert.text.Lists;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rules that turn scenarios into a requirement's verdict, and requirements into a run's. */
public final class VerdictRules {
    private static final List<Verdict> WORST_FIRST = List.of(
            Verdict.FAIL, Verdict.WARN, Verdict.INCONCLUSIVE, Verdict.NOT_RUN, Verdict.PASS, Verdict.NOT_APPLICABLE);
    private static final int IDS_NAMED = 5;

    /** A requirement's verdict, with a reason unless it is a pass. */
    public record OnRequirement(Verdict verdict, @Nullable String reason) {}

    /** A run's verdict, and the rule behind it. */
    public record OnRun(RunVerdict verdict, String reason) {}

    private VerdictRules() {}

    /** A requirement passes only if every scenario that applies passed, and at least one applies. */
    public static OnRequirement ofScenarios(List<ScenarioResult> scenarios) {
        for (Verdict verdict : WORST_FIRST) {
            Optional<ScenarioResult> first = scenarios.stream()
                    .filter(scenario -> scenario.verdict() == verdict)
                    .findFirst();
            if (first.isPresent()) {
                return new OnRequirement(verdict, first.get().reason());
            }
        }
        return new OnRequirement(Verdict.NOT_RUN, "none of its scenarios was run");
    }

    /** The one that outweighs the others, by the same rule. */
    public static Verdict worst(List<Verdict> verdicts) {
        return WORST_FIRST.stream().filter(verdicts::contains).findFirst().orElse(Verdict.NOT_RUN);
    }

    public static OnRequirement ofDeclaration(Level level, @Nullable Declaration declaration) {
        if (declaration == null) {
            return new OnRequirement(Verdict.DECLARED, "no test can see this, and the vendor has not declared it");
        }
        return declaration.met()
                ? new OnRequirement(Verdict.DECLARED, "no test can see this; the vendor declares that it is met")
                : new OnRequirement(level.whenBroken(), "the vendor declares that it is not met");
    }

    public static OnRun ofRun(
            List<RequirementResult> requirements, List<String> troubles, boolean whole, boolean strict) {
        List<String> failed = ids(requirements, r -> r.verdict() == Verdict.FAIL);
        if (!failed.isEmpty()) {
            return new OnRun(RunVerdict.NON_CONFORMANT, "A MUST failed: " + Lists.some(failed, IDS_NAMED) + ".");
        }
        List<String> warned = ids(requirements, r -> r.fails(r.verdict(), strict));
        if (!warned.isEmpty()) {
            return new OnRun(
                    RunVerdict.NON_CONFORMANT,
                    "A SHOULD was broken, and --strict counts that as a failure: " + Lists.some(warned, IDS_NAMED)
                            + ".");
        }
        if (!troubles.isEmpty()) {
            return new OnRun(RunVerdict.INCOMPLETE, "No MUST failed, but " + troubles.get(troubles.size() - 1) + ".");
        }
        List<String> open = ids(
                requirements,
                r -> r.level() == Level.MUST
                        && (r.verdict() == Verdict.INCONCLUSIVE || r.verdict() == Verdict.NOT_RUN));
        if (!open.isEmpty()) {
            return new OnRun(
                    RunVerdict.INCOMPLETE,
                    "No MUST failed, but some are inconclusive or were not run: " + Lists.some(open, IDS_NAMED) + ".");
        }
        if (whole) {
            return new OnRun(RunVerdict.CONFORMANT, "Every testable MUST that applies passed.");
        }
        boolean untested = requirements.stream()
                .allMatch(r -> r.verdict() == Verdict.DECLARED || r.verdict() == Verdict.NOT_APPLICABLE);
        return new OnRun(
                RunVerdict.PARTIAL,
                (untested
                                ? "Nothing was tested: all of the selection is for the vendor to answer, or not applicable."
                                : "A selection was run, and no MUST in it failed.")
                        + " This is not a certification.");
    }

    private static List<String> ids(List<RequirementResult> requirements, Predicate<RequirementResult> test) {
        return requirements.stream().filter(test).map(RequirementResult::id).toList();
    }
}
