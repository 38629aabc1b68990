package dev.meshcert.interop;

import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.interop.mesh.CellDevices;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.MeshDevice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.InteropResult;
import dev.meshcert.results.InteropResult.Cell;
import dev.meshcert.results.InteropResult.Difference;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.CancelledScenario;
import dev.meshcert.run.Outcome;
import dev.meshcert.run.cucumber.Batch;
import dev.meshcert.run.cucumber.RunningScenario;
import dev.meshcert.text.ShellWords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row's and one column's device, through all the scenarios. A side without a participant is the reference. */
final class PairRun {
    /** What all pairings of one protocol share. */
    record Setting(
            ReferenceNodes references,
            List<Rule> rules,
            InteropOptions options,
            CellCaptures captures,
            List<UserDevice> participants) {}

    /**
     * How one scenario went.
     *
     * @param roles empty if it never began
     */
    record CellOutcome(Cell cell, ScenarioResult result, List<String> roles) {}

    private final Setting setting;
    private final Protocol protocol;
    private final @Nullable UserDevice row;
    private final @Nullable UserDevice column;
    private final Map<Scenario, Rule> ruleOf = new HashMap<>();
    private final Map<Scenario, CellOutcome> outcomes = new HashMap<>();

    PairRun(Setting setting, @Nullable UserDevice row, @Nullable UserDevice column) {
        this.setting = setting;
        this.protocol = setting.references().protocol();
        this.row = row;
        this.column = column;
        setting.rules().forEach(rule -> rule.scenarios().forEach(scenario -> ruleOf.put(scenario, rule)));
    }

    /** Whether the reference meets itself here, which says nothing of the user's devices. */
    boolean isControl() {
        return row == null && column == null;
    }

    Batch batch() {
        return new Batch(
                setting.rules().stream()
                        .flatMap(rule -> rule.scenarios().stream())
                        .toList(),
                this::begin);
    }

    CellOutcome outcome(Scenario scenario) {
        return Objects.requireNonNull(outcomes.get(scenario));
    }

    private RunningScenario begin(Scenario scenario) {
        Optional<Outcome> obstacle = obstacle();
        if (obstacle.isPresent()) {
            skip(scenario, obstacle.get());
            return new CancelledScenario();
        }
        CellDevices cellDevices = cast();
        Rule rule = ruleOf(scenario);
        // Every pair meets on the same links, whatever else is run.
        long seed =
                new SplittableRandom(setting.options().seed()).nextLong() ^ (rule.id() + scenario.name()).hashCode();
        Mesh mesh = new Mesh(protocol, cellDevices, seed);
        long began = WallClock.millis();
        return new CellRun(
                rule.level(),
                mesh,
                (outcome, steps) -> finish(scenario, cellDevices, mesh, outcome, steps, WallClock.millis() - began));
    }

    private Optional<Outcome> obstacle() {
        Optional<Outcome> absence = participants()
                .filter(participant -> participant.member().isEmpty())
                .findFirst()
                .map(absent -> Outcome.of(Verdict.NOT_RUN, absent.whyAbsent()));
        if (absence.isEmpty() && Shutdown.requested()) {
            return Optional.of(Outcome.of(Verdict.NOT_RUN, "the run was interrupted"));
        }
        if (absence.isEmpty() && row != null && row.equals(column)) {
            return Optional.of(Outcome.of(
                    Verdict.NOT_APPLICABLE, "one device cannot take both roles; give a second unit as another device"));
        }
        return absence;
    }

    private CellDevices cast() {
        ReferenceNodes references = setting.references();
        Optional<MeshDevice> first = Optional.ofNullable(row).flatMap(UserDevice::member);
        Optional<MeshDevice> second = Optional.ofNullable(column).flatMap(UserDevice::member);
        return references.around(
                first.or(() -> second.map(references::facing)).orElseGet(references::plain),
                second.or(() -> first.map(references::facing)).orElseGet(references::plain));
    }

    private void skip(Scenario scenario, Outcome outcome) {
        String name = nameOf(scenario);
        outcomes.put(
                scenario,
                new CellOutcome(
                        new Cell(
                                labelOf(row),
                                labelOf(column),
                                outcome.verdict(),
                                outcome.reason(),
                                List.of(),
                                name,
                                null,
                                null),
                        ScenarioResult.skipped(
                                name,
                                outcome.verdict(),
                                String.valueOf(outcome.reason()),
                                scenario.location(),
                                again(scenario)),
                        List.of()));
    }

    private void finish(
            Scenario scenario,
            CellDevices cellDevices,
            Mesh mesh,
            Outcome ofSteps,
            List<StepResult> steps,
            long wallMillis) {
        String name = nameOf(scenario);
        noteTrouble(mesh, ruleOf(scenario).id() + " '" + name + "'", wallMillis);
        Outcome outcome = new CellJudge(protocol, mesh).judge(ofSteps);
        List<Difference> differences = DeclarationDifferences.between(
                protocol,
                cellDevices.underTest().get(0).profile(),
                cellDevices.underTest().get(1).profile());
        String reason = explained(outcome, differences);
        boolean ran = mesh.now() > 0;
        if (ran) {
            setting.captures().add(capturePath(scenario), name, protocol, mesh);
        }
        Cell cell = new Cell(
                labelOf(row),
                labelOf(column),
                outcome.verdict(),
                reason,
                differences,
                name,
                ran ? (mesh.isRealTime() ? "real" : "virtual") : null,
                ran ? capturePath(scenario) : null);
        ScenarioResult result = new ScenarioResult(
                name,
                outcome.verdict(),
                reason,
                outcome.mismatch(),
                scenario.location(),
                null,
                again(scenario),
                mesh.now(),
                wallMillis,
                steps,
                MeshTraces.of(mesh.chronicle().history(), outcome.offending()));
        outcomes.put(scenario, new CellOutcome(cell, result, mesh.roles()));
    }

    private void noteTrouble(Mesh mesh, String during, long wallMillis) {
        mesh.chronicle().trouble().ifPresent(trouble -> {
            int role = mesh.roles().indexOf(trouble.node());
            UserDevice troubled = role == 0 ? row : role == 1 ? column : null;
            if (troubled != null) {
                troubled.suffered(trouble.cause(), during, wallMillis - (mesh.isRealTime() ? mesh.now() : 0));
            }
        });
    }

    private static @Nullable String explained(Outcome outcome, List<Difference> differences) {
        boolean wentWrong = outcome.verdict().isBreach() || outcome.verdict() == Verdict.INCONCLUSIVE;
        return wentWrong && !differences.isEmpty()
                ? outcome.reason() + "; the two differ in "
                        + differences.stream().map(Difference::toString).collect(Collectors.joining(", "))
                : outcome.reason();
    }

    private String nameOf(Scenario scenario) {
        return scenario.name() + " [" + labelOf(row) + " with " + labelOf(column) + "]";
    }

    private String capturePath(Scenario scenario) {
        Rule rule = ruleOf(scenario);
        return InteropResult.capturePath(
                rule.id(), rule.scenarios().indexOf(scenario) + 1, labelOf(row), labelOf(column));
    }

    private String again(Scenario scenario) {
        List<String> words = new ArrayList<>(List.of("meshcert", "interop"));
        setting.participants()
                .forEach(participant ->
                        words.addAll(participant.connection().rig().arguments()));
        words.addAll(setting.options().arguments());
        words.addAll(List.of(
                "--requirement",
                ruleOf(scenario).id(),
                "--seed",
                Long.toString(setting.options().seed())));
        return ShellWords.join(words);
    }

    private Rule ruleOf(Scenario scenario) {
        return Objects.requireNonNull(ruleOf.get(scenario));
    }

    private Stream<UserDevice> participants() {
        return Stream.concat(Stream.ofNullable(row), Stream.ofNullable(column));
    }

    private static String labelOf(@Nullable UserDevice participant) {
        return participant == null ? ReferenceNodes.LABEL : participant.label();
    }
}
