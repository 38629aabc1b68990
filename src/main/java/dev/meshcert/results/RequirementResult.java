package dev.meshcert.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on one requirement id.
 *
 * @param reason present unless it passed
 * @param section the part of the id that names the draft's section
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
        String rule,
        @Nullable Declaration declaration,
        List<ScenarioResult> scenarios) {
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
                rule,
                declaration,
                List.copyOf(shown));
    }
}
