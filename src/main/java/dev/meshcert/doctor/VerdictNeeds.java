package dev.meshcert.doctor;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import dev.meshcert.results.Level;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.Applicability;
import dev.meshcert.text.Lists;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Says what a conformant verdict needs of the rig, and what else a run will leave out. */
final class VerdictNeeds {
    private static final int IDS_NAMED = 3;

    private VerdictNeeds() {}

    static List<CheckResult> of(Rig rig, Protocol protocol, Profile profile) {
        List<Rule> rules = Catalog.of(protocol).rules();
        Map<String, Set<String>> forMusts =
                controls(rules.stream().filter(rule -> rule.level() == Level.MUST), profile);
        List<CheckResult> results = new ArrayList<>();
        profile.notices().forEach(notice -> results.add(CheckResult.note("greeting", notice)));
        results.add(actions(forMusts, profile));
        note(
                        "actions",
                        "a verdict does not need these, but without them some advice is not tested: ",
                        controls(rules.stream(), profile).keySet().stream()
                                .filter(control -> !profile.can(control) && !forMusts.containsKey(control)))
                .ifPresent(results::add);
        note(
                        "timers",
                        "undeclared, so any scenario that needs them is not run: ",
                        protocol.vocabulary().all(Term.Kind.TIMER).stream()
                                .map(Term::name)
                                .filter(name -> !profile.claims().timers().has(name)))
                .ifPresent(results::add);
        note(
                        "declarations",
                        "the report will list these as unanswered: ",
                        rules.stream()
                                .filter(rule -> rule.isDeclared()
                                        && rule.ids().stream()
                                                .map(id -> id.toUpperCase(Locale.ROOT))
                                                .noneMatch(rig.declarations()::containsKey))
                                .map(Rule::id))
                .ifPresent(results::add);
        return results;
    }

    /** The controls that the scenarios for this device need, each with the ids that need it. */
    private static Map<String, Set<String>> controls(Stream<Rule> rules, Profile profile) {
        Map<String, Set<String>> needed = new TreeMap<>();
        rules.forEach(rule -> rule.scenarios().stream()
                .map(Scenario::conditions)
                .filter(conditions -> Applicability.exclusion(conditions, profile)
                        .filter(outcome -> outcome.verdict() == Verdict.NOT_APPLICABLE)
                        .isEmpty())
                .flatMap(conditions -> conditions.needs().stream())
                .forEach(control -> needed.computeIfAbsent(control, name -> new LinkedHashSet<>())
                        .add(rule.id())));
        return needed;
    }

    private static CheckResult actions(Map<String, Set<String>> needed, Profile profile) {
        List<String> lacking = needed.entrySet().stream()
                .filter(need -> !profile.can(need.getKey()))
                .map(need -> need.getKey() + " (" + Lists.some(need.getValue(), IDS_NAMED) + ")")
                .toList();
        if (lacking.isEmpty()) {
            return CheckResult.ok(
                    "actions",
                    "it has all that a conformant verdict needs"
                            + (needed.isEmpty() ? "" : ": " + String.join(", ", needed.keySet())));
        }
        return CheckResult.note(
                "actions",
                "a conformant verdict needs " + (profile.can(Controls.CONFIGURE) ? "" : "the agent, for ")
                        + String.join(", ", lacking) + "; until then a run is incomplete at best");
    }

    private static Optional<CheckResult> note(String step, String meaning, Stream<String> names) {
        return names.reduce((first, second) -> first + ", " + second)
                .map(listed -> CheckResult.note(step, meaning + listed));
    }
}
