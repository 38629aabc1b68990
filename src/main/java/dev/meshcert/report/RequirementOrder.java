package dev.meshcert.report;

import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import java.util.Comparator;

/** The order in which a reader must see requirements. */
final class RequirementOrder {
    /** Breaches, then each MUST that is still open. The others keep their order. */
    static final Comparator<RequirementResult> WORST_FIRST = Comparator.comparingInt(RequirementOrder::rank);

    private RequirementOrder() {}

    private static int rank(RequirementResult requirement) {
        Verdict verdict = requirement.verdict();
        if (verdict.isBreach()) {
            return verdict == Verdict.FAIL ? 0 : 1;
        }
        if (requirement.level() == Level.MUST && verdict.isOpen()) {
            return verdict == Verdict.INCONCLUSIVE ? 2 : 3;
        }
        return 4;
    }
}
