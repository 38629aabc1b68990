package dev.meshcert.run;

import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Greeting;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.Declaration;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.VerdictRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Builds the stored form of rules and devices. */
public final class ResultBuilder {
    private ResultBuilder() {}

    /** One entry for each of the rule's ids. A declaration under any of them holds for all; a "no" wins. */
    public static List<RequirementResult> requirements(
            Rule rule, List<ScenarioResult> scenarios, Map<String, Declaration> declarations) {
        Declaration declaration = rule.ids().stream()
                .filter(id -> rule.isDeclared())
                .map(id -> declarations.get(id.toUpperCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .reduce((first, second) -> first.met() ? second : first)
                .orElse(null);
        VerdictRules.OnRequirement judged = rule.isDeclared() && scenarios.isEmpty()
                ? VerdictRules.ofDeclaration(rule.level(), declaration)
                : VerdictRules.ofScenarios(scenarios);
        List<RequirementResult> entries = new ArrayList<>();
        for (String id : rule.ids()) {
            entries.add(new RequirementResult(
                    id,
                    rule.level(),
                    judged.verdict(),
                    judged.reason(),
                    rule.protocol(),
                    RequirementIds.sectionOf(id),
                    rule.sectionTitle(),
                    rule.statement(),
                    rule.basis(),
                    rule.informative() ? true : null,
                    rule.id(),
                    declaration,
                    List.copyOf(scenarios)));
        }
        return entries;
    }

    public static DeviceResult device(Protocol protocol, Greeting greeting, Profile profile) {
        Claims claims = profile.claims();
        Map<String, Boolean> capabilities = new LinkedHashMap<>();
        claims.capabilities().asMap().keySet().forEach(name -> capabilities.put(name, profile.has(name)));
        return new DeviceResult(
                protocol.name(),
                protocol.draft(),
                greeting.name(),
                greeting.version(),
                greeting.steppedClock() ? "stepped" : "real",
                profile.tolerance(),
                greeting.controls().stream().sorted().toList(),
                capabilities,
                claims.timers().asMap(),
                claims.values().withoutKeys().asMap(),
                claims.settings().asMap(),
                profile.notices(),
                protocol.undefined(),
                null);
    }

    /** A device that never answered. */
    public static DeviceResult unknownDevice(Protocol protocol) {
        return new DeviceResult(
                protocol.name(),
                protocol.draft(),
                "",
                "",
                "unknown",
                0,
                List.of(),
                Map.of(),
                Map.of(),
                Map.of(),
                Map.of(),
                List.of(),
                protocol.undefined(),
                null);
    }
}
