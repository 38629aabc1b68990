package dev.meshcert.run;

import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.Level;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Durations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Finds the declarations that keep a run from certifying, however its scenarios went. */
final class DeclarationChecks {
    private DeclarationChecks() {}

    static List<String> overlongTimers(Protocol protocol, Profile profile) {
        Fields timers = profile.claims().timers();
        return new TreeMap<>(protocol.timerLimits())
                .entrySet().stream()
                        .filter(limit -> timers.has(limit.getKey()) && profile.timer(limit.getKey()) > limit.getValue())
                        .map(limit -> "the timer '" + limit.getKey() + "' is declared as "
                                + Durations.format(profile.timer(limit.getKey())) + ", far beyond the "
                                + Durations.format(limit.getValue()) + " that a network can use")
                        .toList();
    }

    /** Present if a MUST of a feature that showed was not run, or nothing of it was. */
    static Optional<String> untested(String capability, List<Rule> rules, Map<Scenario, ScenarioResult> results) {
        Set<String> lacks = new LinkedHashSet<>();
        boolean mustLacks = false;
        boolean anyRan = false;
        for (Rule rule : rules) {
            for (Scenario scenario : rule.scenarios()) {
                ScenarioResult result = results.get(scenario);
                if (result == null || !scenario.conditions().with().contains(capability)) {
                    continue;
                }
                if (result.verdict() == Verdict.NOT_RUN) {
                    lacks.add(String.valueOf(result.reason()));
                    mustLacks |= rule.level() == Level.MUST;
                } else {
                    anyRan |= result.verdict() != Verdict.NOT_APPLICABLE;
                }
            }
        }
        return lacks.isEmpty() || (anyRan && !mustLacks)
                ? Optional.empty()
                : Optional.of("the device has the undeclared feature '" + capability + "', whose test "
                        + String.join("; and ", lacks));
    }
}
