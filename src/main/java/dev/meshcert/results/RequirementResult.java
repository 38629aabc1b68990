package dev.meshcert.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on one requirement id.
 *
 * @param reason present unless it passed
 * @param section the part of the id that names the draft's section
 * @param basis for a rule without a keyword, where the draft demands it
 * @param informative true if the draft says that its section is not normative
 * @param rule the first of the ids that share this one's duty and scenarios; often the id itself
 * @param declaration the vendor's answer, for a requirement without scenarios
 */
public record RequirementResult(
        String id,
        Level level,
        Verdict verdict,
        @Nullable String reason,
        String protocol,
        String section,
        String sectionTitle,
        String statement,
        @Nullable String basis,
        @Nullable Boolean informative,
        String rule,
        @Nullable Declaration declaration,
        List<ScenarioResult> scenarios) {
    /** Whether this verdict on it, or on a scenario of it, makes a device non-conformant. */
    public boolean fails(Verdict given, boolean strict) {
        return given.fails(strict && !Boolean.TRUE.equals(informative));
    }

    /** The same verdict, with other scenarios to show for it. */
    public RequirementResult withScenarios(List<ScenarioResult> shown) {
        return new RequirementResult(
                id,
                level,
                verdict,
                reason,
                protocol,
                section,
                sectionTitle,
                statement,
                basis,
                informative,
                rule,
                declaration,
                List.copyOf(shown));
    }
}
