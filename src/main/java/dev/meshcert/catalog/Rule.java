package dev.meshcert.catalog;

import dev.meshcert.results.Level;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One duty. Several ids share it where a draft repeats itself.
 *
 * @param basis for a rule without a keyword, where the draft demands it
 * @param walks whether its scenarios take random walks, whose breaches count against other rules
 * @param informative whether it comes from a part of the draft that is not normative, so that it can only warn
 * @param scenarios none, if no test can see the duty and the vendor declares it instead
 */
public record Rule(
        String protocol,
        List<String> ids,
        Level level,
        String statement,
        String sectionTitle,
        @Nullable String basis,
        boolean walks,
        boolean informative,
        List<Scenario> scenarios) {
    public String id() {
        return ids.get(0);
    }

    public boolean isDeclared() {
        return scenarios.isEmpty();
    }

    public Rule withScenarios(List<Scenario> chosen) {
        return new Rule(protocol, ids, level, statement, sectionTitle, basis, walks, informative, chosen);
    }
}
