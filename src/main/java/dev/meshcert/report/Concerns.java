package dev.meshcert.report;

import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import java.util.Comparator;
import java.util.List;

/** What a reader must see first. */
final class Concerns {
    /** Keeps the order of requirements that are of no concern. */
    static final Comparator<RequirementResult> GRAVEST_FIRST = Comparator.comparingInt(Concerns::rank);

    private static final int NONE = 4;

    private Concerns() {}

    /** Each breach, and each MUST that is still open, gravest first. */
    static List<RequirementResult> of(RunResult result) {
        return result.requirements().stream()
                .filter(requirement -> rank(requirement) != NONE)
                .sorted(GRAVEST_FIRST)
                .toList();
    }

    /** The ids that no test can see, and that the vendor has not answered. */
    static List<String> undeclared(RunResult result) {
        return result.requirements().stream()
                .filter(requirement -> requirement.verdict() == Verdict.DECLARED && requirement.declaration() == null)
                .map(RequirementResult::id)
                .toList();
    }

    private static int rank(RequirementResult requirement) {
        Verdict verdict = requirement.verdict();
        if (verdict.isBreach()) {
            return verdict == Verdict.FAIL ? 0 : 1;
        }
        if (requirement.level() == Level.MUST && verdict.isOpen()) {
            return verdict == Verdict.INCONCLUSIVE ? 2 : 3;
        }
        return NONE;
    }
}
