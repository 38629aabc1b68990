package dev.meshcert.interop;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.report.FileContent;
import dev.meshcert.results.InteropResult;
import dev.meshcert.results.Records;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.Secrets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Runs the interop matrix of each protocol that the devices speak. */
public final class InteropRunner {
    /** The results, and the captures that their cells name. */
    public record ResultWithCaptures(RunResult result, Map<String, FileContent> captures) {}

    private final InteropOptions options;
    private final Consumer<String> progress;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final CellCaptures captures = new CellCaptures();
    private final long began = WallClock.millis();
    private final List<InteropResult.Entrant> entrants = new ArrayList<>();
    private final List<InteropResult.Matrix> matrices = new ArrayList<>();
    private final List<RequirementResult> requirements = new ArrayList<>();

    private InteropRunner(InteropOptions options, Consumer<String> progress) {
        this.options = options;
        this.progress = progress;
    }

    /** With no rigs, the reference meets itself. The consumer is told when a matrix will take real time. */
    public static ResultWithCaptures run(
            List<Rig> rigs, Selection selection, InteropOptions options, Consumer<String> progress) {
        return new InteropRunner(options, progress).run(rigs, selection);
    }

    private ResultWithCaptures run(List<Rig> rigs, Selection offered) {
        try (UserDevices userDevices = new UserDevices()) {
            userDevices.open(
                    rigs, offered.catalogs().stream().map(Catalog::protocol).toList());
            Selection selection = Selection.of(
                    offered.catalogs().stream()
                            .filter(catalog -> userDevices.speaks(catalog.protocol()))
                            .toList(),
                    offered.selectors());
            for (Catalog catalog : selection.catalogs()) {
                Protocol protocol = catalog.protocol();
                ReferenceNodes references = new ReferenceNodes(protocol, Settings.of(protocol, options.settings()));
                run(
                        new PairRun.Setting(
                                references,
                                selection.rules(catalog),
                                options,
                                captures,
                                userDevices.speaking(protocol)),
                        userDevices);
            }
            Secrets secrets = Secrets.of(rigs.stream()
                    .flatMap(rig -> rig.keys().asMap().values().stream())
                    .toList());
            RunResult result = result(rigs, selection, userDevices.troubles());
            return new ResultWithCaptures(
                    secrets.isEmpty() ? result : Records.editText(result, RunResult.class, secrets::hide),
                    captures.files());
        }
    }

    private void run(PairRun.Setting setting, UserDevices userDevices) {
        Protocol protocol = setting.references().protocol();
        entrants.add(setting.references().entrant());
        for (UserDevice participant : setting.participants()) {
            entrants.add(participant.entrant(protocol));
            if (participant
                    .connection()
                    .greeting()
                    .filter(greeting -> !greeting.steppedClock())
                    .isPresent()) {
                progress.accept("Device " + participant.label() + " has a real clock, so its cells run in real time.");
            }
        }
        MatrixRun run = new MatrixRun(setting, options.diagonal() ? userDevices::twinOf : UnaryOperator.identity());
        run.run();
        matrices.addAll(run.matrices());
        requirements.addAll(run.requirements());
    }

    private RunResult result(List<Rig> rigs, Selection selection, List<String> troubles) {
        VerdictRules.OnRun judged = VerdictRules.ofRun(requirements, troubles, false, options.strict());
        return new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                judged.verdict() == RunVerdict.PARTIAL
                        ? "No pair of devices failed a MUST. A mesh run is not a certification."
                        : judged.reason(),
                options.seed(),
                options.strict(),
                false,
                Version.current(),
                selection.digest(),
                started.toString(),
                WallClock.millis() - began,
                rigs.isEmpty()
                        ? ReferenceNodes.LABEL
                        : rigs.stream().map(Rig::description).collect(Collectors.joining(", ")),
                entrants.stream().map(InteropResult.Entrant::device).toList(),
                troubles,
                null,
                null,
                List.copyOf(requirements),
                new InteropResult(List.copyOf(entrants), List.copyOf(matrices)),
                null);
    }
}
