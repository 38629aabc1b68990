package dev.meshcert.catalog;

import dev.meshcert.results.Level;
import java.util.List;

/**
 * One duty. Several ids share it where a draft repeats itself.
 *
 * @param scenarios none, if no test can see the duty and the vendor declares it instead
 */
public record Rule(
        String protocol,
        List<String> ids,
        Level level,
        String statement,
        String sectionTitle,
        List<Scenario> scenarios) {
    public String id() {
        return ids.get(0);
    }

    public boolean isDeclared() {
        return scenarios.isEmpty();
    }
}
