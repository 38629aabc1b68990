package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.ShellWords;
import dev.meshcert.trace.TraceBuilder;
import dev.meshcert.walk.WalkFinding;
import dev.meshcert.walk.Walker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Builds the stored form of what scenarios and walks showed, with the commands that repeat them. */
final class ScenarioResultBuilder {
    private final Rig rig;
    private final RunOptions options;
    private final Map<String, String> commandOfId = new HashMap<>();

    ScenarioResultBuilder(Rig rig, RunOptions options) {
        this.rig = rig;
        this.options = options;
    }

    ScenarioResult skipped(Rule rule, Scenario scenario, Outcome outcome) {
        return ScenarioResult.skipped(
                scenario.name(), outcome.verdict(), String.valueOf(outcome.reason()), scenario.location(), again(rule));
    }

    ScenarioResult of(ScenarioRun run, Outcome outcome, @Nullable String seenIn) {
        Optional<Walker> walker = Optional.of(run.walker()).filter(taken -> taken.moves() > 0);
        return new ScenarioResult(
                run.scenario().name(),
                outcome.verdict(),
                outcome.reason(),
                outcome.mismatch(),
                run.scenario().location(),
                seenIn,
                again(run.rule()),
                run.deviceMillis(),
                run.wallMillis(),
                run.steps(),
                options.traces() ? TraceBuilder.of(run.session(), outcome.offending()) : List.of(),
                run.cause(outcome).orElse(null),
                null,
                walker.map(Walker::moves).orElse(null));
    }

    /** The rule is the one that was broken, or for a crash that of the walks. */
    ScenarioResult of(WalkFinding finding, Rule rule, ScenarioRun run) {
        Breach breach = finding.breach();
        Outcome outcome = breach == null ? run.outcome() : Outcome.of(breach, rule.level());
        String id = finding.idFor(rule);
        String location = "findings/" + rule.protocol() + "/" + id + ".feature";
        String again = command(List.of(
                "--protocol",
                rule.protocol(),
                "--features",
                options.folder().resolve(location).toString(),
                "--requirement",
                id,
                "--out",
                options.folder().resolve("replay").toString()));
        return new ScenarioResult(
                finding.name(),
                outcome.verdict(),
                outcome.reason(),
                outcome.mismatch(),
                location,
                run.rule().id(),
                again,
                finding.millis(),
                0,
                finding.steps(),
                finding.trace(),
                breach == null ? null : breach.requirement(),
                finding.feature(rule),
                null);
    }

    private String again(Rule rule) {
        return commandOfId.computeIfAbsent(rule.id(), id -> {
            List<String> words = new ArrayList<>(options.arguments());
            words.addAll(List.of("--requirement", id, "--seed", Long.toString(options.seed())));
            return command(words);
        });
    }

    private String command(List<String> rest) {
        List<String> words = new ArrayList<>(List.of("meshcert", "run"));
        words.addAll(rig.arguments());
        if (options.strict()) {
            words.add("--strict");
        }
        words.addAll(rest);
        return ShellWords.join(words);
    }
}
