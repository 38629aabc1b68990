package dev.meshcert.report;

import dev.meshcert.results.Declaration;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Every requirement, by section of its draft, with failures first. Ids that share a duty show its scenarios once. */
final class RequirementsSection {
    private final Markup page;
    private final Map<String, String> shownUnder = new HashMap<>();

    private final Map<String, Long> applied = new HashMap<>();

    private RequirementsSection(Markup page) {
        this.page = page;
    }

    static void write(Markup page, RunResult result) {
        if (result.requirements().isEmpty()) {
            return;
        }
        page.open("section", "id", "requirements").element("h2", "Requirements");
        RequirementsSection writer = new RequirementsSection(page);
        result.devices()
                .forEach(device ->
                        writer.applied.putAll(device.observedOrNothing().applied()));
        writer.filters(result);
        sections(result.requirements()).forEach(writer::section);
        page.element("p", "No requirement matches.", "id", "nothing", "hidden", "");
        writer.appliedBeyond(result);
        page.close("section").newline();
    }

    private static List<List<RequirementResult>> sections(List<RequirementResult> requirements) {
        Map<String, List<RequirementResult>> sections = new LinkedHashMap<>();
        for (RequirementResult requirement : requirements) {
            sections.computeIfAbsent(sectionId(requirement), id -> new ArrayList<>())
                    .add(requirement);
        }
        sections.values().forEach(section -> section.sort(RequirementOrder.WORST_FIRST));
        return sections.values().stream()
                .sorted(Comparator.comparing(section -> section.get(0), RequirementOrder.WORST_FIRST))
                .toList();
    }

    // With the id's prefix, so that a vendor's own section 1 stays apart from the draft's.
    private static String sectionId(RequirementResult requirement) {
        return requirement.id().substring(0, requirement.id().indexOf('-') + 1) + requirement.section();
    }

    private void filters(RunResult result) {
        page.open("div", "id", "filters", "role", "search", "hidden", "");
        page.open(
                "input",
                "id",
                "search",
                "type",
                "search",
                "aria-label",
                "Search",
                "placeholder",
                "Search ids, steps, fields, bytes");
        Wording.counts(result.requirements()).forEach((label, count) -> filter("verdict", label, label + " " + count));
        for (Level level : Level.values()) {
            filter("level", level.name(), level.name());
        }
        List<String> protocols = Wording.protocols(result);
        if (protocols.size() > 1) {
            protocols.forEach(protocol -> filter("protocol", protocol, Wording.protocol(protocol)));
        }
        page.element("output", "", "id", "shown").close("div").newline();
    }

    /** The model also judges the ids that were not chosen, as in an exploration. */
    private void appliedBeyond(RunResult result) {
        Map<String, Long> rest = new TreeMap<>(applied);
        result.requirements().forEach(requirement -> rest.remove(requirement.id()));
        if (!rest.isEmpty()) {
            page.element("h2", "How often other rules of the model applied").open("p", "class", "card prose words");
            rest.forEach((id, count) -> page.element("code", id + ": " + count).text(" "));
            page.close("p");
        }
    }

    private void filter(String name, String value, String label) {
        page.element("button", label, "type", "button", "name", name, "value", value, "aria-pressed", "false");
    }

    private void section(List<RequirementResult> requirements) {
        // An id that repeats another section's duty carries that section's title.
        String title = requirements.stream()
                .filter(requirement -> requirement.rule().startsWith(sectionId(requirement) + "-"))
                .map(RequirementResult::sectionTitle)
                .findFirst()
                .orElse("");
        page.open("div", "class", "group").open("h3");
        page.element("span", sectionId(requirements.get(0)), "class", "id").text(" " + title);
        page.close("h3").open("div", "class", "card").newline();
        requirements.forEach(this::requirement);
        page.close("div").close("div");
    }

    private void requirement(RequirementResult requirement) {
        Verdict verdict = requirement.verdict();
        String holder = shownUnder.computeIfAbsent(requirement.rule(), rule -> requirement.id());
        page.open(
                "details",
                "class",
                "requirement",
                "id",
                requirement.id(),
                "data-verdict",
                Wording.label(requirement),
                "data-level",
                requirement.level().name(),
                "data-protocol",
                requirement.protocol(),
                verdict.isBreach() ? "open" : "data-closed",
                "");
        page.open("summary");
        page.element("span", Wording.label(requirement), "class", "badge " + Wording.label(requirement));
        page.element("span", requirement.id(), "class", "id").open("span").text(requirement.statement());
        if (requirement.reason() != null
                && !(verdict.isBreach() && !requirement.scenarios().isEmpty())) {
            page.element("small", requirement.reason());
        }
        Declaration declaration = requirement.declaration();
        if (declaration != null && !declaration.note().isEmpty()) {
            page.element("small", "The vendor's note: " + declaration.note());
        }
        if (applied.containsKey(requirement.id())) {
            page.element(
                    "small", "The model's rule applied " + Wording.count(applied.get(requirement.id()), "time") + ".");
        }
        page.close("span")
                .element("span", requirement.level().name(), "class", "level")
                .close("summary");
        if (requirement.basis() != null) {
            page.element("p", "Basis: " + requirement.basis(), "class", "aside");
        }
        if (requirement.scenarios().isEmpty()) {
            page.element("p", "No scenario bears on this verdict.", "class", "aside");
        } else if (holder.equals(requirement.id())) {
            scenarios(requirement);
        } else {
            page.open("p", "class", "aside").text("The same duty, and the same scenarios, as ");
            page.element("a", holder, "class", "twin", "href", "#" + holder)
                    .text(".")
                    .close("p");
        }
        page.close("details").newline();
    }

    private void scenarios(RequirementResult requirement) {
        List<ScenarioResult> scenarios = requirement.scenarios();
        List<Integer> breachesFirst = IntStream.range(0, scenarios.size())
                .boxed()
                .sorted(Comparator.comparing(
                        index -> !scenarios.get(index).verdict().isBreach()))
                .toList();
        for (int index : breachesFirst) {
            ScenarioResult scenario = scenarios.get(index);
            boolean opened = index == breachesFirst.get(0) && scenario.verdict().isBreach();
            ScenarioView.write(page, scenario, ScenarioView.anchor(requirement, index), opened);
        }
    }
}
