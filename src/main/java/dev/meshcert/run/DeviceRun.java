package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.connection.TimedDevice;
import dev.meshcert.connection.TimedSession;
import dev.meshcert.device.Device;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.Observed;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.cucumber.Batch;
import dev.meshcert.run.cucumber.CucumberEngine;
import dev.meshcert.run.cucumber.RunningScenario;
import dev.meshcert.walk.Exploration;
import dev.meshcert.walk.WalkFinding;
import dev.meshcert.walk.Walker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some rules of one protocol on one device. Run each {@link #batch()}, then read its {@link #requirements()}. */
public final class DeviceRun {
    /** Of a rule's breaches in other rules' scenarios, one from a written scenario is kept, and one from a walk. */
    private record Witness(Rule broken, boolean walked) {}

    private final Catalog catalog;
    private final RecoveringConnection connection;
    private final RunOptions options;
    private final RunListener listener;
    private final ScenarioResultBuilder stored;
    private final List<Rule> chosen;
    private final List<Scenario> planned = new ArrayList<>();
    private final List<Scenario> walks = new ArrayList<>();
    private final Map<Scenario, Rule> ruleOf = new HashMap<>();
    private final Map<Scenario, ScenarioResult> results = new HashMap<>();
    private final Map<Witness, ScenarioResult> seenElsewhere = new HashMap<>();
    private final Map<String, Long> applied = new HashMap<>();
    private final Map<Witness, ScenarioResult> doubted = new HashMap<>();
    private final RepeatsAfterStalls stalls = new RepeatsAfterStalls();
    private final LossyAirVerdicts air = new LossyAirVerdicts();
    private final List<Scenario> applicable = new ArrayList<>();

    /** Which board has each scenario, where several share them. */
    private @Nullable Map<Scenario, DeviceRun> takers;

    /** Probes the device for what it does not declare. */
    public DeviceRun(
            Catalog catalog,
            List<Rule> chosen,
            RecoveringConnection connection,
            RunOptions options,
            RunListener listener) {
        this.catalog = catalog;
        this.chosen = chosen;
        this.connection = connection;
        this.options = options;
        this.listener = listener;
        this.stored = new ScenarioResultBuilder(connection.rig(), options);
        plan();
    }

    /** Runs every batch of these runs, which are of one protocol. */
    public static void complete(List<DeviceRun> runs) {
        while (true) {
            List<Batch> batches = runs.stream()
                    .map(DeviceRun::batch)
                    .filter(batch -> !batch.scenarios().isEmpty())
                    .toList();
            if (batches.isEmpty()) {
                return;
            }
            CucumberEngine.run(String.join(",", runs.get(0).catalog.stepsPackages()), batches);
        }
    }

    /** Forgets all that was judged under an earlier profile, which may have excused the device or blamed it wrongly. */
    private void plan() {
        connection.probe(options.seed());
        List.of(results, seenElsewhere, doubted, applied).forEach(Map::clear);
        List.of(planned, applicable, walks).forEach(List::clear);
        stalls.forget();
        air.forget();
        if (takers != null) {
            takers.values().removeIf(this::equals);
        }
        chosen.forEach(rule -> rule.scenarios().forEach(scenario -> plan(rule, scenario)));
    }

    private void plan(Rule rule, Scenario scenario) {
        ruleOf.put(scenario, rule);
        Optional<Outcome> exclusion = connection.profile().isPresent()
                ? Applicability.exclusion(
                        scenario.conditions(), connection.profile().get())
                : Optional.of(Outcome.of(Verdict.NOT_RUN, connection.whyAbandoned()));
        if (exclusion.isPresent()) {
            results.put(scenario, stored.skipped(rule, scenario, exclusion.get()));
            return;
        }
        planned.add(scenario);
        applicable.add(scenario);
        if (rule.walks()) {
            walks.add(scenario);
        }
    }

    /** The scenarios that the next batch will have, unless the device shows more of itself first. */
    public List<Scenario> planned() {
        return List.copyOf(planned);
    }

    /**
     * The scenarios still to run: first all that apply, then any that a stall of the host may have spoilt, and all again
     * once the device has shown a feature that it did not declare.
     */
    public Batch batch() {
        if (connection.hasShownMore() && connection.device().isPresent()) {
            plan();
            listener.planned(catalog.protocol(), planned(), Map.of());
        }
        Batch batch = new Batch(planned(), this::begin);
        planned.clear();
        return batch;
    }

    /** Leaves out each scenario that another board has taken first. */
    DeviceRun sharing(Map<Scenario, DeviceRun> shared) {
        takers = shared;
        return this;
    }

    /** Plans the scenarios that no board has, and tells whether there are any. */
    boolean planLeftovers() {
        Map<Scenario, DeviceRun> shared = Objects.requireNonNull(takers);
        List<Scenario> left = applicable.stream()
                .filter(scenario -> !shared.containsKey(scenario))
                .toList();
        return !left.isEmpty() && connection.device().isPresent() && planned.addAll(left);
    }

    /** Takes over what another board has found. */
    void adopt(DeviceRun other) {
        other.results.forEach((scenario, result) -> results.merge(
                scenario,
                result,
                (own, theirs) -> other.equals(Objects.requireNonNull(takers).get(scenario)) ? theirs : own));
        other.seenElsewhere.forEach(
                (witness, seen) -> keep(seenElsewhere, witness, String.valueOf(seen.seenIn()), () -> seen));
        other.doubted.forEach(doubted::putIfAbsent);
        other.applied.forEach((id, count) -> applied.merge(id, count, Long::sum));
        other.connection.notices().stream()
                .filter(notice -> !connection.notices().contains(notice))
                .forEach(connection::note);
    }

    private RunningScenario begin(Scenario scenario) {
        Rule rule = Objects.requireNonNull(ruleOf.get(scenario));
        Optional<Device> device = connection.device();
        if (device.isEmpty()) {
            ScenarioResult notRun =
                    stored.skipped(rule, scenario, Outcome.of(Verdict.NOT_RUN, connection.whyAbandoned()));
            results.put(scenario, notRun);
            if (takers == null) {
                listener.finished(rule, scenario, notRun, List.of());
            } else {
                takers.remove(scenario, this);
            }
            return new CancelledScenario();
        }
        if (connection.hasShownMore()) {
            results.put(
                    scenario,
                    stored.skipped(
                            rule, scenario, Outcome.of(Verdict.NOT_RUN, "the run ended before it could start over")));
            return new CancelledScenario();
        }
        if (takers != null && !equals(takers.computeIfAbsent(scenario, free -> this))) {
            return new CancelledScenario();
        }
        air.begin(rule, scenario, device.get());
        // The seed depends on the scenario and not on its place in the run, so that it repeats when run alone.
        long seed = new SplittableRandom(options.seed()).nextLong() ^ (rule.id() + scenario.name()).hashCode();
        TimedSession timed = connection.begin(device.get(), seed);
        Exploration whole = options.exploration();
        Walker walker = new Walker(
                connection,
                rule.id(),
                timed.seed(),
                options.traces(),
                whole == null || !rule.walks() ? null : whole.share(walks.indexOf(scenario), walks.size()));
        return new ScenarioRun(catalog, rule, scenario, timed.session(), walker, run -> finish(run, timed.device()));
    }

    private void finish(ScenarioRun run, TimedDevice device) {
        boolean paused =
                connection.troubled(run.rule().id() + " '" + run.scenario().name() + "'", run.trouble(), device);
        connection.observe(run.session().observations());
        keepFindings(run);
        if (stalls.asksAgainFor(run, device, paused)) {
            air.setAside(run, device);
            runAgain(run);
            return;
        }
        LossyAirVerdicts.Judgement judged = air.judge(run, device);
        judged.breaches()
                .forEach(breach -> keep(
                        seenElsewhere,
                        run,
                        breach,
                        Outcome.of(breach, ruleBrokenBy(breach).level())));
        judged.doubted()
                .forEach(breach -> keep(
                        doubted,
                        run,
                        breach,
                        Outcome.of(
                                Verdict.INCONCLUSIVE,
                                "it seemed broken on the air, but not so that the rig is ruled out: "
                                        + new Mismatch(breach.expected(), breach.got()))));
        if (judged.decisive().isEmpty()) {
            runAgain(run);
            return;
        }
        LossyAirVerdicts.Attempt decisive = judged.decisive().get();
        ScenarioResult result = stored.of(decisive.run(), decisive.outcome(), null);
        results.put(run.scenario(), result);
        run.session().observations().addAppliedTo(applied);
        run.walker().applied().forEach((id, count) -> applied.merge(id, count, Long::sum));
        decisive.traffic().ifPresent(listener::aired);
        listener.finished(
                run.rule(), run.scenario(), result, decisive.run().session().history());
    }

    private void runAgain(ScenarioRun run) {
        results.put(
                run.scenario(),
                stored.of(run, Outcome.of(Verdict.NOT_RUN, "the run ended before it could be repeated"), null));
        planned.add(run.scenario());
    }

    private void keepFindings(ScenarioRun run) {
        for (WalkFinding finding : run.walker().findings()) {
            Rule broken = finding.breach() == null ? run.rule() : ruleBrokenBy(finding.breach());
            air.excuseForWalks()
                    .ifPresentOrElse(
                            excuse -> connection.note("a walk seemed to break " + broken.id() + ", but " + excuse),
                            () -> keep(
                                    seenElsewhere,
                                    new Witness(broken, true),
                                    run.rule().id(),
                                    () -> stored.of(finding, broken, run)));
        }
    }

    private void keep(Map<Witness, ScenarioResult> kept, ScenarioRun run, Breach breach, Outcome outcome) {
        Rule broken = ruleBrokenBy(breach);
        String id = run.rule().id();
        if (!broken.id().equals(id)) {
            keep(kept, new Witness(broken, false), id, () -> stored.of(run, outcome, id));
        }
    }

    private Rule ruleBrokenBy(Breach breach) {
        return catalog.rule(breach.requirement())
                .orElseThrow(() ->
                        new IllegalStateException("the model blames " + breach.requirement() + ", which has no Rule"));
    }

    // The first by id and not by time, so that merged shards keep the same witness as one run does.
    private static void keep(
            Map<Witness, ScenarioResult> kept, Witness witness, String seenIn, Supplier<ScenarioResult> result) {
        ScenarioResult known = kept.get(witness);
        if (known == null || RequirementIds.ORDER.compare(seenIn, String.valueOf(known.seenIn())) < 0) {
            kept.put(witness, result.get());
        }
    }

    /** The chosen requirements, and any other that the model found broken. */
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
        Map<Witness, ScenarioResult> seen = new HashMap<>(doubted);
        seen.putAll(seenElsewhere);
        seen.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().walked()))
                .forEach(entry -> byRule.computeIfAbsent(entry.getKey().broken(), unchosen -> new ArrayList<>())
                        .add(entry.getValue()));
        List<RequirementResult> requirements = new ArrayList<>();
        byRule.forEach((rule, scenarios) -> requirements.addAll(
                ResultBuilder.requirements(rule, scenarios, connection.rig().declarations())));
        requirements.sort(Comparator.comparing(RequirementResult::id, RequirementIds.ORDER));
        return requirements;
    }

    /** The device as it was tested in the end. */
    public DeviceResult device() {
        if (connection.greeting().isEmpty()) {
            return ResultBuilder.unknownDevice(catalog.protocol());
        }
        // The model names one of the ids that share a Rule.
        Map<String, Long> byId = new HashMap<>();
        applied.forEach((named, count) ->
                catalog.rule(named).ifPresent(rule -> rule.ids().forEach(id -> byId.merge(id, count, Long::sum))));
        return ResultBuilder.device(
                        catalog.protocol(),
                        connection.greeting().get(),
                        connection.profile().orElseThrow())
                .with(
                        Stream.concat(connection.notices().stream(), air.notice().stream())
                                .toList(),
                        new Observed(connection.shown().terms(), byId, List.of()));
    }

    /** All that makes the run incomplete whatever its scenarios showed, the worst last. */
    public List<String> troubles() {
        List<String> troubles = new ArrayList<>();
        connection
                .shown()
                .terms()
                .forEach(term ->
                        DeclarationChecks.untested(term, chosen, results).ifPresent(troubles::add));
        troubles.addAll(connection.shown().troubles());
        connection
                .profile()
                .ifPresent(profile -> troubles.addAll(DeclarationChecks.overlongTimers(catalog.protocol(), profile)));
        troubles.addAll(connection.troubles());
        return troubles;
    }
}
