package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.cucumber.Batch;
import dev.meshcert.run.cucumber.RunningScenario;
import dev.meshcert.text.ShellWords;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Some rules of one protocol on one device. Run each {@link #batch()}, then read its {@link #requirements()}. */
public final class DeviceRun {
    private static final int MAX_ATTEMPTS = 3;

    private final Catalog catalog;
    private final Connection connection;
    private final RunOptions options;
    private final RunListener listener;
    private final Optional<Profile> profile;
    private final List<Rule> chosen;
    private final List<Scenario> planned = new ArrayList<>();
    private final Map<Scenario, Integer> attempts = new HashMap<>();
    private final Map<Scenario, Rule> ruleOf = new HashMap<>();
    private final Map<Scenario, ScenarioResult> results = new HashMap<>();
    private final Map<Rule, ScenarioResult> seenElsewhere = new HashMap<>();
    private final Map<String, String> commandOfId = new HashMap<>();
    private final Set<String> usedCapabilities = new HashSet<>();

    public DeviceRun(
            Catalog catalog, List<Rule> chosen, Connection connection, RunOptions options, RunListener listener) {
        this.catalog = catalog;
        this.chosen = chosen;
        this.connection = connection;
        this.options = options;
        this.listener = listener;
        this.profile = connection.profile();
        for (Rule rule : chosen) {
            rule.scenarios().forEach(scenario -> plan(rule, scenario));
        }
    }

    private void plan(Rule rule, Scenario scenario) {
        ruleOf.put(scenario, rule);
        Optional<Outcome> exclusion = profile.isPresent()
                ? Applicability.exclusion(scenario.conditions(), profile.get())
                : Optional.of(Outcome.of(Verdict.NOT_RUN, connection.whyAbandoned()));
        exclusion.ifPresentOrElse(outcome -> skip(rule, scenario, outcome), () -> planned.add(scenario));
    }

    private ScenarioResult skip(Rule rule, Scenario scenario, Outcome outcome) {
        ScenarioResult result = ScenarioResult.skipped(
                scenario.name(), outcome.verdict(), String.valueOf(outcome.reason()), scenario.location(), again(rule));
        results.put(scenario, result);
        return result;
    }

    /** The scenarios still to run: first all that apply, and then any that a stall of the host may have spoilt. */
    public Batch batch() {
        Batch batch = new Batch(List.copyOf(planned), this::begin);
        planned.clear();
        return batch;
    }

    private RunningScenario begin(Scenario scenario) {
        Rule rule = Objects.requireNonNull(ruleOf.get(scenario));
        Optional<Device> device = connection.device();
        if (device.isEmpty()) {
            Outcome notRun = Outcome.of(Verdict.NOT_RUN, connection.whyAbandoned());
            listener.finished(rule, scenario, skip(rule, scenario, notRun), List.of());
            return new CancelledScenario();
        }
        // The seed depends on the scenario and not on its place in the run, so that it repeats when run alone.
        long seed = new SplittableRandom(options.seed()).nextLong() ^ (rule.id() + scenario.name()).hashCode();
        if (!profile.orElseThrow().can(Controls.RESET)) {
            // A device that is never reset remembers the ids and counters of the last run with this seed.
            seed ^= new SplittableRandom().nextLong();
        }
        TimedDevice timed = new TimedDevice(device.get());
        Session session =
                new Session(timed, profile.orElseThrow(), catalog.protocol().watcher(profile.orElseThrow()), seed);
        return new ScenarioRun(rule, scenario, session, run -> finish(run, timed));
    }

    private void finish(ScenarioRun run, TimedDevice device) {
        String during = run.rule().id() + " '" + run.scenario().name() + "'";
        if (run.trouble() instanceof DeviceLostException lost) {
            connection.lost(during, lost.reason(), device.millisSinceLastAnswer());
        } else if (run.trouble() instanceof DisturbedException disturbed && disturbed.rebooted()) {
            connection.crashed(during, disturbed.reason());
        }
        for (Breach breach : run.breaches()) {
            Rule broken = catalog.rule(breach.requirement())
                    .orElseThrow(() -> new IllegalStateException(
                            "the watcher blames " + breach.requirement() + ", which has no Rule"));
            if (!broken.id().equals(run.rule().id()) && isFirstWitness(run.rule(), broken)) {
                seenElsewhere.put(
                        broken,
                        result(
                                run,
                                Outcome.of(breach, broken.level()),
                                run.rule().id()));
            }
        }
        usedCapabilities.addAll(run.session().usedCapabilities());
        ScenarioResult result = result(run, run.outcome(), null);
        results.put(run.scenario(), result);
        if (mayBeSpoilt(run, device) && attempts.merge(run.scenario(), 1, Integer::sum) < MAX_ATTEMPTS) {
            planned.add(run.scenario());
        } else {
            listener.finished(run.rule(), run.scenario(), result, run.session().history());
        }
    }

    // A peer that answers late can make a lawful device time out. No lag excuses the breach of an every-frame rule.
    private static boolean mayBeSpoilt(ScenarioRun run, TimedDevice device) {
        return !device.greeting().steppedClock()
                && device.lag() > run.session().tolerance()
                && run.outcome().mismatch() != null
                && run.trouble() == null
                && run.breaches().isEmpty();
    }

    // By id and not by time, so that merged shards keep the same witness as one run does.
    private boolean isFirstWitness(Rule witness, Rule broken) {
        ScenarioResult known = seenElsewhere.get(broken);
        return known == null || RequirementIds.ORDER.compare(witness.id(), String.valueOf(known.seenIn())) < 0;
    }

    private ScenarioResult result(ScenarioRun run, Outcome outcome, @Nullable String seenIn) {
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
                options.traces() ? Traces.of(run.session(), outcome.offending()) : List.of());
    }

    private String again(Rule rule) {
        return commandOfId.computeIfAbsent(rule.id(), this::command);
    }

    private String command(String id) {
        List<String> words = new ArrayList<>(List.of("meshcert", "run"));
        words.addAll(connection.rig().arguments());
        words.addAll(options.arguments());
        if (options.strict()) {
            words.add("--strict");
        }
        words.addAll(List.of("--requirement", id, "--seed", Long.toString(options.seed())));
        return ShellWords.join(words);
    }

    /** The chosen requirements, and any other that an every-frame rule found broken. */
    public List<RequirementResult> requirements() {
        Map<Rule, List<ScenarioResult>> byRule = new HashMap<>();
        for (Rule rule : chosen) {
            byRule.put(
                    rule,
                    new ArrayList<>(rule.scenarios().stream()
                            .map(results::get)
                            .filter(Objects::nonNull)
                            .toList()));
        }
        seenElsewhere.forEach((rule, breach) ->
                byRule.computeIfAbsent(rule, unchosen -> new ArrayList<>()).add(breach));
        List<RequirementResult> requirements = new ArrayList<>();
        byRule.forEach((rule, scenarios) -> requirements.addAll(
                Results.requirements(rule, scenarios, connection.rig().declarations())));
        requirements.sort(Comparator.comparing(RequirementResult::id, RequirementIds.ORDER));
        return requirements;
    }

    /** One for each capability that the device was seen to use, and does not declare. */
    public List<String> notices() {
        return usedCapabilities.stream()
                .filter(capability -> !profile.orElseThrow().has(capability))
                .map(capability -> "the device uses the capability '" + capability
                        + "' but does not declare it, so the scenarios for that feature were skipped")
                .toList();
    }
}
