package dev.meshcert.run;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.Version;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.Observed;
import dev.meshcert.results.Records;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Scope;
import dev.meshcert.results.Shard;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.Secrets;
import dev.meshcert.text.UsageException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;

/** Runs a selection on a rig. */
public final class Runner {
    private final List<Rig> rigs;
    private final RunOptions options;
    private final RunListener listener;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final long began = WallClock.millis();
    private final List<DeviceResult> devices = new ArrayList<>();
    private final List<RequirementResult> requirements = new ArrayList<>();
    private final List<String> troubles = new ArrayList<>();

    private Runner(List<Rig> rigs, RunOptions options, RunListener listener) {
        this.rigs = rigs;
        this.options = options;
        this.listener = listener;
    }

    /**
     * Runs the selection. A device of one protocol, offered the whole of several, is run on the one that it speaks.
     * The rig's keys are hidden wherever the results would hold them.
     *
     * @throws UsageException when the device does not speak what was selected
     */
    public static RunResult run(Rig rig, Selection selection, RunOptions options, RunListener listener) {
        return run(List.of(rig), selection, options, listener);
    }

    /** Likewise on several boards with one firmware, which share the scenarios. */
    public static RunResult run(List<Rig> rigs, Selection selection, RunOptions options, RunListener listener) {
        return new Runner(rigs, options, listener).run(selection);
    }

    private RunResult run(Selection selection) {
        if (selection.catalogs().size() == 1) {
            runAlone(selection, selection.catalogs().get(0));
            return result(selection);
        }
        if (rigs.stream().allMatch(rig -> rig.connector().servesEveryProtocol())) {
            runSideBySide(selection);
            return result(selection);
        }
        if (!selection.isWhole() && options.exploration() == null) {
            throw new UsageException("the device speaks one protocol, but requirements of several are chosen");
        }
        try (ParallelBoards boards = new ParallelBoards(rigs, Optional.empty())) {
            RecoveringConnection connection = boards.first();
            List<Catalog> spoken = selection.catalogs().stream()
                    .filter(catalog -> connection
                            .protocol()
                            .map(catalog.protocol()::equals)
                            .orElse(true))
                    .toList();
            Selection narrowed = Selection.of(
                    spoken,
                    selection.selectors().stream()
                            .filter(Catalog.ids(spoken)::contains)
                            .toList());
            spoken.forEach(catalog -> run(catalog, share(narrowed, catalog), boards));
            return result(narrowed);
        }
    }

    private Runner runAlone(Selection selection, Catalog catalog) {
        try (ParallelBoards boards = new ParallelBoards(rigs, Optional.of(catalog.protocol()))) {
            run(catalog, share(selection, catalog), boards);
        }
        return this;
    }

    /** Each protocol has a device of its own, so each but the first gets a thread too. */
    private void runSideBySide(Selection selection) {
        List<Catalog> catalogs = selection.catalogs();
        Map<DeferredListener, CompletableFuture<Runner>> others = new LinkedHashMap<>();
        for (Catalog catalog : catalogs.subList(1, catalogs.size())) {
            DeferredListener deferred = new DeferredListener();
            Runner other = new Runner(rigs, options, deferred);
            others.put(deferred, CompletableFuture.supplyAsync(() -> other.runAlone(selection, catalog)));
        }
        runAlone(selection, catalogs.get(0));
        others.forEach((deferred, running) -> {
            Runner other = finished(running);
            deferred.replayTo(listener);
            devices.addAll(other.devices);
            requirements.addAll(other.requirements);
            addTroubles(other.troubles);
        });
    }

    private static Runner finished(CompletableFuture<Runner> running) {
        try {
            return running.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void addTroubles(List<String> more) {
        List<String> known = List.copyOf(troubles);
        more.stream().filter(trouble -> !known.contains(trouble)).forEach(troubles::add);
    }

    private List<Rule> share(Selection selection, Catalog catalog) {
        Shard shard = options.shard();
        if (shard == null) {
            return selection.rules(catalog);
        }
        Sharding.requireEnoughRules(selection, shard);
        return Sharding.share(selection.rules(catalog), shard);
    }

    private void run(Catalog catalog, List<Rule> rules, ParallelBoards boards) {
        RecoveringConnection connection = boards.first();
        Protocol protocol = catalog.protocol();
        List<DeviceRun> runs = boards.plan(catalog, rules, options, listener);
        List<Scenario> planned = runs.get(0).planned();
        Map<Scenario, Long> expected = new HashMap<>();
        connection.profile().ifPresent(profile -> {
            listener.connected(protocol, profile);
            if (!profile.hasSteppedClock() && options.exploration() == null) {
                Map<Scenario, Long> rehearsed = TimeEstimates.rehearse(catalog, rules, connection, options);
                planned.forEach(
                        scenario -> expected.put(scenario, rehearsed.getOrDefault(scenario, 0L) / boards.reached()));
            }
        });
        listener.planned(protocol, planned, expected);
        DeviceRun run = boards.complete(runs);
        List<RequirementResult> judged = run.requirements();
        requirements.addAll(judged);
        devices.add(run.device()
                .with(
                        List.of(),
                        new Observed(List.of(), Map.of(), SettingHints.of(catalog, judged, connection, options))));
        addTroubles(run.troubles());
        addTroubles(boards.troubles());
    }

    private RunResult result(Selection selection) {
        boolean whole = selection.isWhole() && options.shard() == null;
        Map<String, String> digests = selection.digests();
        VerdictRules.OnRun judged = VerdictRules.ofRun(requirements, troubles, whole, options.strict());
        RunResult result = new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                judged.reason(),
                options.seed(),
                options.strict(),
                whole,
                Version.current(),
                Selection.digest(digests),
                started.toString(),
                WallClock.millis() - began,
                rigs.stream().map(Rig::description).collect(Collectors.joining("; ")),
                List.copyOf(devices),
                List.copyOf(troubles),
                null,
                new Scope(digests, List.copyOf(selection.selectors()), options.shard()),
                List.copyOf(requirements),
                null,
                null);
        Secrets secrets = Secrets.of(rigs.stream()
                .flatMap(rig -> rig.keys().asMap().values().stream())
                .toList());
        return secrets.isEmpty() ? result : Records.editText(result, RunResult.class, secrets::hide);
    }
}
