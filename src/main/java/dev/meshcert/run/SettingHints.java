package dev.meshcert.run;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Term;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the setting, dialect or longer timer that explains a run, by trying what went wrong under each. */
final class SettingHints {
    private static final int STEPPED_SAMPLE = 6;
    private static final int REAL_SAMPLE = 2;
    /** On a real clock, all trials together may add this share to the run's time, within these milliseconds. */
    private static final int REAL_SHARE = 10;

    private static final long LEAST_REAL_MILLIS = 15_000;
    private static final long MOST_REAL_MILLIS = 45_000;
    private static final int TIMER_FACTOR = 4;
    private static final long FOR_A_TIMER_OF_ZERO = 30_000;

    private record Alternative(Claims claims, String wording) {}

    private final Catalog catalog;
    private final RecoveringConnection connection;
    private final Profile profile;
    private final RunOptions options;

    private SettingHints(Catalog catalog, RecoveringConnection connection, RunOptions options) {
        this.catalog = catalog;
        this.connection = connection;
        this.profile = connection.profile().orElseThrow();
        this.options = options.withoutTraces();
    }

    static List<String> of(
            Catalog catalog, List<RequirementResult> results, RecoveringConnection connection, RunOptions options) {
        return connection.greeting().isEmpty() || !connection.troubles().isEmpty()
                ? List.of()
                : new SettingHints(catalog, connection, options).find(results);
    }

    private List<String> find(List<RequirementResult> results) {
        List<Rule> sample = sample(results);
        List<String> hints = new ArrayList<>();
        Device device = connection.device().orElse(null);
        if (device == null) {
            return hints;
        }
        long spent = results.stream()
                .filter(result -> result.id().equals(result.rule()))
                .flatMap(result -> result.scenarios().stream())
                .mapToLong(ScenarioResult::deviceMillis)
                .sum();
        long deadline = profile.hasSteppedClock()
                ? Long.MAX_VALUE
                : device.now() + Math.min(MOST_REAL_MILLIS, Math.max(LEAST_REAL_MILLIS, spent / REAL_SHARE));
        for (Alternative alternative : sample.isEmpty() ? List.<Alternative>of() : alternatives()) {
            if (device.now() >= deadline) {
                break;
            }
            RecoveringConnection trial = connection.assuming(alternative.claims(), deadline);
            DeviceRun run = new DeviceRun(catalog, sample, trial, options, RunListener.NONE);
            DeviceRun.complete(List.of(run));
            if (!trial.troubles().isEmpty()) {
                break;
            }
            long passed = run.requirements().stream()
                    .filter(result -> result.id().equals(result.rule()) && result.verdict() == Verdict.PASS)
                    .count();
            if (passed * 2 >= sample.size()) {
                hints.add(alternative.wording() + " may explain this run: with it, " + passed + " of " + sample.size()
                        + " scenarios that went wrong pass");
            }
        }
        return hints;
    }

    /** One scenario from each of a few rules, spread evenly over those that went wrong. */
    private List<Rule> sample(List<RequirementResult> results) {
        List<Rule> wrong = new ArrayList<>();
        for (RequirementResult result : results) {
            Rule rule = catalog.rule(result.id()).orElseThrow();
            if (result.id().equals(rule.id()) && !rule.walks() && rule.level() != Level.INFO) {
                result.scenarios().stream()
                        .filter(scenario -> scenario.seenIn() == null && scenario.mismatch() != null)
                        .min(Comparator.comparingLong(ScenarioResult::deviceMillis))
                        .ifPresent(quickest -> wrong.add(rule.withScenarios(rule.scenarios().stream()
                                .filter(scenario -> scenario.name().equals(quickest.name()))
                                .toList())));
            }
        }
        int size = Math.min(wrong.size(), profile.hasSteppedClock() ? STEPPED_SAMPLE : REAL_SAMPLE);
        return IntStream.range(0, size)
                .mapToObj(i -> wrong.get(i * wrong.size() / size))
                .toList();
    }

    private List<Alternative> alternatives() {
        List<Alternative> all = new ArrayList<>();
        for (Term setting : catalog.protocol().vocabulary().all(Term.Kind.SETTING)) {
            for (String choice : setting.choices()) {
                if (!profile.settings().is(setting.name(), choice)) {
                    all.add(new Alternative(
                            Claims.NONE.withSettings(Fields.of(setting.name(), choice)),
                            "--set " + setting.name() + "=" + choice));
                }
            }
        }
        new TreeMap<>(catalog.protocol().timerLimits())
                .forEach((timer, limit) -> profile.claims()
                        .timers()
                        .find(timer)
                        .map(Long::parseLong)
                        .ifPresent(declared -> {
                            long longer =
                                    Math.min(limit, declared == 0 ? FOR_A_TIMER_OF_ZERO : declared * TIMER_FACTOR);
                            if (longer > declared) {
                                // A timer that nobody declared is the likeliest cause, and a real clock leaves time for
                                // few trials.
                                all.add(
                                        declared == 0 ? 0 : all.size(),
                                        new Alternative(
                                                Claims.NONE.withTimer(timer, longer),
                                                "a longer timer '" + timer + "', such as " + longer + " ms,"));
                            }
                        }));
        return all;
    }
}
