package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What changed between two runs. */
public final class RunDiff {
    private enum Change {
        WORSE,
        BETTER,
        CHANGED
    }

    private final List<String> context = new ArrayList<>();
    private final Map<Change, List<String>> changes = new EnumMap<>(Change.class);
    private final Map<String, RequirementResult> onlyBefore = new LinkedHashMap<>();
    private final int compared;
    private int onlyAfter;
    private int unchanged;

    public RunDiff(RunResult before, RunResult after) {
        Map<String, String> factsBefore = facts(before);
        Map<String, String> factsAfter = facts(after);
        for (String fact : new TreeSet<>(factsBefore.keySet())) {
            if (factsAfter.containsKey(fact) && !Objects.equals(factsBefore.get(fact), factsAfter.get(fact))) {
                context.add(fact + ": " + factsBefore.get(fact) + " -> " + factsAfter.get(fact));
            }
        }
        if (before.troubles().isEmpty() && !after.troubles().isEmpty()) {
            note(Change.WORSE, "the run: " + after.troubles().get(0));
        }
        before.requirements().forEach(requirement -> onlyBefore.put(requirement.id(), requirement));
        after.requirements().forEach(requirement -> compare(onlyBefore.remove(requirement.id()), requirement));
        compared = after.requirements().size() - onlyAfter;
    }

    /** Whether any requirement is in both runs. */
    public boolean overlaps() {
        return compared > 0;
    }

    private static Map<String, String> facts(RunResult run) {
        Map<String, String> facts = new TreeMap<>(Map.of(
                "verdict",
                run.verdict().label(),
                "rig",
                run.rig(),
                "seed",
                Long.toString(run.seed()),
                "suite",
                run.suiteVersion(),
                "features",
                run.featuresDigest(),
                "strict",
                Boolean.toString(run.strict())));
        for (DeviceResult device : run.devices()) {
            String protocol = device.protocol();
            facts.put(protocol + " device", device.name() + " " + device.version());
            device.capabilities().forEach((name, has) -> facts.put(protocol + " capability " + name, has.toString()));
            device.timers().forEach((name, millis) -> facts.put(protocol + " timer " + name, millis));
            device.settings().forEach((name, value) -> facts.put("reading " + name, value));
        }
        return facts;
    }

    private void compare(@Nullable RequirementResult before, RequirementResult after) {
        Verdict now = after.verdict();
        String reason = after.reason() == null ? "" : ": " + after.reason();
        if (before == null) {
            onlyAfter++;
            if (now.isBreach()) {
                note(Change.WORSE, after.id() + "  absent -> " + Wording.label(after) + reason);
            }
        } else if (before.verdict() != now) {
            note(
                    direction(before.verdict(), now, after.level()),
                    after.id() + "  " + Wording.label(before) + " -> " + Wording.label(after) + reason);
        } else {
            compareScenarios(before, after);
        }
    }

    // A failure that is no longer tested is not fixed, so only a pass counts as better.
    private static Change direction(Verdict was, Verdict now, Level level) {
        if (now.isBreach() || (now.isOpen() && !was.isOpen() && !was.isBreach() && level != Level.INFO)) {
            return Change.WORSE;
        }
        return now == Verdict.PASS ? Change.BETTER : Change.CHANGED;
    }

    private void compareScenarios(RequirementResult before, RequirementResult after) {
        List<String> passed = before.scenarios().stream()
                .filter(scenario -> scenario.verdict() == Verdict.PASS)
                .map(ScenarioResult::name)
                .toList();
        after.scenarios().stream()
                .filter(scenario -> scenario.verdict().isBreach() && passed.contains(scenario.name()))
                .findFirst()
                .ifPresentOrElse(
                        scenario -> note(Change.WORSE, after.id() + "  now also breaks '" + scenario.name() + "'"),
                        () -> unchanged++);
    }

    private void note(Change change, String text) {
        changes.computeIfAbsent(change, kind -> new ArrayList<>()).add(text);
    }

    public boolean isWorse() {
        return changes.containsKey(Change.WORSE);
    }

    /** Not escaped. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(context);
        StringJoiner tally = new StringJoiner(", ");
        for (Change change : Change.values()) {
            List<String> found = changes.getOrDefault(change, List.of());
            found.forEach(text -> lines.add(change + " " + text));
            tally.add(found.size() + " " + change.name().toLowerCase(Locale.ROOT));
        }
        tally.add(unchanged + " the same");
        if (!onlyBefore.isEmpty()) {
            tally.add(onlyBefore.size() + " only in the old run");
        }
        if (onlyAfter > 0) {
            tally.add(onlyAfter + " only in the new run");
        }
        lines.add(tally.toString());
        return lines;
    }
}
