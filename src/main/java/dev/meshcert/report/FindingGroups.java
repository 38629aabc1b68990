package dev.meshcert.report;

import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Printable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Joins the requirements that went wrong by one observation, and puts what a failure spoiled under that failure. */
final class FindingGroups {
    /** What differs between two sightings of one bug: peers' names, bytes, addresses and times. */
    private static final Pattern INCIDENTAL =
            Pattern.compile("\"[^\"]{1,12}\"|\\b\\p{XDigit}{6,}\\b|\\p{XDigit}*::[\\p{XDigit}:]*|[\\d.]+ ?m?s\\b");

    private static final Pattern FIELD_VALUE = Pattern.compile("[\\w-]+=\\w+");

    private static final List<Verdict> WORST_FIRST =
            List.of(Verdict.FAIL, Verdict.WARN, Verdict.INCONCLUSIVE, Verdict.NOT_RUN);

    /** Rules, each by the first of its ids in the results. */
    private static final class Group {
        final List<RequirementResult> members = new ArrayList<>();
        final List<RequirementResult> spoiled = new ArrayList<>();
    }

    private final Map<String, List<RequirementResult>> byRule = new LinkedHashMap<>();
    private final Map<String, RequirementResult> brokenById = new HashMap<>();
    private final Map<String, Group> groupOfRule = new HashMap<>();
    private final Map<String, Group> groupOfText = new HashMap<>();
    private final List<Group> groups = new ArrayList<>();

    private FindingGroups(RunResult result) {
        for (RequirementResult requirement : result.requirements()) {
            if (WORST_FIRST.contains(requirement.verdict())) {
                List<RequirementResult> ids = byRule.computeIfAbsent(requirement.rule(), rule -> new ArrayList<>());
                ids.add(requirement);
                if (requirement.verdict().isBreach()) {
                    brokenById.put(requirement.id(), ids.get(0));
                }
            }
        }
    }

    /** The worst first. */
    static List<Finding> of(RunResult result) {
        return new FindingGroups(result).findings();
    }

    private List<Finding> findings() {
        List<RequirementResult> rules =
                byRule.values().stream().map(ids -> ids.get(0)).toList();
        List<RequirementResult> broken =
                rules.stream().filter(rule -> rule.verdict().isBreach()).toList();
        broken.stream()
                .filter(this::isRoot)
                .forEach(rule -> join(known(wrongFields(rule)).findFirst().orElseGet(this::newGroup), rule));
        for (RequirementResult rule : broken) {
            if (!groupOfRule.containsKey(rule.rule())) {
                join(groupFor(rule).orElseGet(this::newGroup), rule);
            }
        }
        for (RequirementResult rule : rules) {
            if (rule.verdict().isOpen()) {
                Group group = groupFor(rule).orElseGet(this::newGroup);
                if (!group.members.isEmpty() && group.members.get(0).verdict().isBreach()) {
                    group.spoiled.add(rule);
                } else {
                    join(group, rule);
                }
            }
        }
        return groups.stream()
                .map(this::finding)
                .sorted(Comparator.comparing((Finding finding) -> !finding.binding())
                        .thenComparingInt(finding -> WORST_FIRST.indexOf(finding.verdict()))
                        .thenComparingInt(finding ->
                                -finding.others().size() - finding.spoiled().size()))
                .toList();
    }

    /** Whether the model blamed some output on this rule before any other. */
    private boolean isRoot(RequirementResult rule) {
        return wrong(rule).anyMatch(scenario -> isOwnCause(rule, scenario));
    }

    private boolean isOwnCause(RequirementResult rule, ScenarioResult scenario) {
        RequirementResult cause = brokenById.get(scenario.cause());
        return cause != null && cause.rule().equals(rule.rule());
    }

    private Optional<Group> groupFor(RequirementResult rule) {
        Stream<Group> byCause = wrong(rule)
                .flatMap(scenario -> Stream.ofNullable(brokenById.get(scenario.cause())))
                .flatMap(cause -> Stream.ofNullable(groupOfRule.get(cause.rule())));
        // A set-up fails for the reason that its very step fails elsewhere. Two checks may fail for different reasons.
        Stream<String> texts = rule.verdict() == Verdict.INCONCLUSIVE
                ? Stream.concat(observations(rule), stoppingSteps(rule))
                : observations(rule);
        return Stream.concat(byCause, known(texts)).findFirst();
    }

    private Stream<Group> known(Stream<String> texts) {
        return texts.flatMap(text -> Stream.ofNullable(groupOfText.get(text)));
    }

    /** A field with a wrong value is one observation, whatever led to it and whichever rule gives the right value. */
    private static Stream<String> wrongFields(RequirementResult rule) {
        return wrong(rule)
                .flatMap(scenario -> Stream.ofNullable(scenario.mismatch()))
                .map(mismatch -> FIELD_VALUE.matcher(mismatch.expected()))
                .filter(Matcher::lookingAt)
                .map(field -> rule.protocol() + " field: " + field.group());
    }

    private Group newGroup() {
        groups.add(new Group());
        return groups.get(groups.size() - 1);
    }

    private void join(Group group, RequirementResult rule) {
        group.members.add(rule);
        groupOfRule.put(rule.rule(), group);
        Stream.concat(observations(rule), rule.verdict().isBreach() ? stoppingSteps(rule) : Stream.empty())
                .forEach(text -> groupOfText.putIfAbsent(text, group));
    }

    private static Stream<ScenarioResult> wrong(RequirementResult rule) {
        return rule.scenarios().stream().filter(scenario -> scenario.verdict() == rule.verdict());
    }

    private static Stream<String> observations(RequirementResult rule) {
        if (rule.verdict() == Verdict.NOT_RUN) {
            return Stream.of("not run: " + rule.reason());
        }
        return Stream.concat(
                wrongFields(rule),
                wrong(rule)
                        .map(scenario -> general(String.valueOf(
                                scenario.mismatch() == null ? scenario.reason() : scenario.mismatch()))));
    }

    private static Stream<String> stoppingSteps(RequirementResult rule) {
        return wrong(rule)
                .flatMap(scenario -> scenario.steps().stream())
                .filter(step -> step.status() == StepResult.Status.STOPPED)
                .map(step -> "step: " + general(step.text()));
    }

    private static String general(String text) {
        return INCIDENTAL.matcher(Printable.shortened(text, 300)).replaceAll("_");
    }

    private Finding finding(Group group) {
        RequirementResult lead = Collections.min(
                group.members,
                Comparator.comparingInt((RequirementResult rule) -> WORST_FIRST.indexOf(rule.verdict()))
                        .thenComparing(RequirementResult::level));
        // A written scenario reads best, and a shrunk walk better than another rule's scenario.
        ScenarioResult shown = wrong(lead)
                .min(Comparator.comparingInt(
                        scenario -> scenario.seenIn() == null ? 0 : scenario.feature() != null ? 1 : 2))
                .orElse(null);
        return new Finding(
                lead,
                ids(Stream.of(lead)),
                shown,
                ids(group.members.stream().filter(rule -> !rule.rule().equals(lead.rule()))),
                ids(group.spoiled.stream()),
                group.members.stream()
                        .flatMap(FindingGroups::wrong)
                        .map(ScenarioResult::name)
                        .distinct()
                        .toList(),
                lead.verdict().isBreach() || group.members.stream().anyMatch(rule -> rule.level() == Level.MUST));
    }

    private List<String> ids(Stream<RequirementResult> rules) {
        return rules.flatMap(rule -> byRule.getOrDefault(rule.rule(), List.of()).stream())
                .map(RequirementResult::id)
                .toList();
    }
}
