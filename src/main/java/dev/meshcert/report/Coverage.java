package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Lists;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** How much a run has shown, as the first screen of every format says it. Not escaped. */
final class Coverage {
    private static final int IDS_NAMED = 12;

    record Fact(String name, String text) {
        @Override
        public String toString() {
            return name + ": " + text;
        }
    }

    private Coverage() {}

    static List<Fact> of(RunResult result) {
        List<Fact> facts = new ArrayList<>();
        if (result.scope() != null) {
            facts.add(new Fact("Scenarios", scenarios(result)));
            perDevice(result, "Features lacking", Coverage::lacking, facts);
            perDevice(
                    result,
                    "Found undeclared",
                    device -> device.observedOrNothing().undeclared(),
                    facts);
        }
        List<String> unanswered = result.requirements().stream()
                .filter(Wording::isUnanswered)
                .map(RequirementResult::id)
                .toList();
        if (!unanswered.isEmpty()) {
            facts.add(new Fact(
                    "Unanswered",
                    Wording.count(unanswered.size(), "declaration") + " that the vendor has yet to make: "
                            + Lists.some(unanswered, IDS_NAMED)));
        }
        for (DeviceResult device : result.devices()) {
            device.notices().forEach(notice -> facts.add(new Fact("Notice", notice)));
            device.observedOrNothing().hints().forEach(hint -> facts.add(new Fact("Hint", hint)));
        }
        return facts;
    }

    private static String scenarios(RunResult result) {
        Set<String> rules = new HashSet<>();
        List<ScenarioResult> all = result.requirements().stream()
                .filter(requirement -> rules.add(requirement.rule()))
                .flatMap(requirement -> requirement.scenarios().stream())
                .filter(scenario -> scenario.seenIn() == null)
                .toList();
        long notApplicable = all.stream()
                .filter(scenario -> scenario.verdict() == Verdict.NOT_APPLICABLE)
                .count();
        long notRun = all.stream()
                .filter(scenario -> scenario.verdict() == Verdict.NOT_RUN)
                .count();
        long skipped = notApplicable + notRun;
        long moves = all.stream()
                .flatMap(scenario -> Stream.ofNullable(scenario.moves()))
                .mapToLong(Long::longValue)
                .sum();
        return (all.size() - skipped) + " run, " + skipped + " skipped"
                + (skipped == 0 ? "" : " (" + notApplicable + " not applicable, " + notRun + " not run)")
                + (moves == 0 ? "" : "; " + Wording.count(moves, "move") + " in random walks");
    }

    private static List<String> lacking(DeviceResult device) {
        return device.capabilities().entrySet().stream()
                .filter(capability -> !capability.getValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    private static void perDevice(
            RunResult result, String name, Function<DeviceResult, List<String>> words, List<Fact> facts) {
        for (DeviceResult device : result.devices()) {
            List<String> found = words.apply(device);
            if (!found.isEmpty()) {
                facts.add(new Fact(
                        name,
                        (result.devices().size() > 1 ? Wording.protocol(device.protocol()) + " " : "")
                                + String.join(", ", found)));
            }
        }
    }
}
