package dev.meshcert.capture.judge;

import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.decode.FrameNumbers;
import dev.meshcert.capture.select.FilterSummary;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.catalog.Rule;
import dev.meshcert.results.Level;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.run.ResultBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns what a capture has shown into verdicts. A sender's frames take the place of a scenario. */
public final class CaptureVerdicts {
    private static final String EVERY_FRAME = "Every frame that the rule applies to";

    private final Evidence shown;
    private final FilterSummary summary;
    private final String fileName;
    private final CheckOptions options;

    /** Whether the file's own checksum says that any frame may differ from what was captured. */
    private final boolean corrupt;

    public CaptureVerdicts(
            Evidence shown, FilterSummary summary, String fileName, CheckOptions options, boolean corrupt) {
        this.shown = shown;
        this.summary = summary;
        this.fileName = fileName;
        this.options = options;
        this.corrupt = corrupt;
    }

    public List<RequirementResult> requirements(Catalog catalog) {
        for (String id : shown.requirements()) {
            if (catalog.rule(id).isEmpty()) {
                throw new IllegalStateException("the watcher judges " + id + ", which has no Rule");
            }
        }
        List<RequirementResult> requirements = new ArrayList<>();
        for (Rule rule : catalog.rules()) {
            requirements.addAll(ResultBuilder.requirements(rule, scenarios(rule), Map.of()));
        }
        requirements.sort(Comparator.comparing(RequirementResult::id, RequirementIds.ORDER));
        return requirements;
    }

    private List<ScenarioResult> scenarios(Rule rule) {
        List<ScenarioResult> breaches = new ArrayList<>();
        FrameNumbers held = new FrameNumbers();
        FrameNumbers doubtful = new FrameNumbers();
        for (String id : rule.ids()) {
            Evidence.OnRule evidence = shown.on(id);
            evidence.breaches().forEach(nodeBreach -> breaches.add(breach(nodeBreach, rule.level(), excuse(evidence))));
            held.addAll(evidence.held());
            doubtful.addAll(evidence.doubtful());
        }
        if (!breaches.isEmpty() || rule.isDeclared()) {
            return breaches;
        }
        if (corrupt) {
            return notRun("the file is corrupt");
        }
        if (held.count() == 0 || !summary.holdsProtocol()) {
            return notRun("the capture does not show it");
        }
        return doubtful.count() > 0
                ? notRun("it holds wherever it can be seen, but " + doubtful + " cannot be judged and may break it")
                : List.of(result(EVERY_FRAME, Verdict.PASS, null, null, held.toString(), List.of()));
    }

    private List<ScenarioResult> notRun(String reason) {
        return List.of(ScenarioResult.skipped(EVERY_FRAME, Verdict.NOT_RUN, reason, fileName, options.again()));
    }

    /** Why frames that break a rule may not be under it at all; empty if they are. */
    private String excuse(Evidence.OnRule evidence) {
        if (corrupt) {
            return "the file is corrupt, so this may be its damage: ";
        }
        if (!summary.holdsProtocol()) {
            return "no message was decoded, so this may be other traffic: ";
        }
        String value = evidence.restsOn();
        boolean given = options.claims().values().asMap().keySet().stream().anyMatch(value::equalsIgnoreCase);
        return given || !shown.questions(value) ? "" : "without --value " + value + "=N, this may be other traffic: ";
    }

    private ScenarioResult breach(Evidence.NodeBreach nodeBreach, Level level, String excuseOfRule) {
        String excuse = excuseOfRule.isEmpty() && nodeBreach.frames().count() == 0
                ? "the sniffer saved no FCS and this is rare, so it may be damage from the air: "
                : excuseOfRule;
        FrameNumbers all = new FrameNumbers();
        all.addAll(nodeBreach.frames());
        all.addAll(nodeBreach.perhapsDamaged());
        String frames = all.toString();
        Mismatch mismatch =
                new Mismatch(nodeBreach.first().expected(), nodeBreach.first().got() + " (" + frames + ")");
        String doubt = !excuse.isEmpty()
                ? excuse
                : level == Level.INFO ? "the draft is silent, and the sender differs from the suite's choice: " : "";
        Verdict verdict = excuse.isEmpty() ? level.whenBroken() : Verdict.INCONCLUSIVE;
        return result(
                "Frames from " + nodeBreach.sender(), verdict, doubt + mismatch, mismatch, frames, nodeBreach.trace());
    }

    private ScenarioResult result(
            String name,
            Verdict verdict,
            @Nullable String reason,
            @Nullable Mismatch mismatch,
            String frames,
            List<TraceEntry> trace) {
        return new ScenarioResult(
                name,
                verdict,
                reason,
                mismatch,
                fileName + ", " + frames,
                null,
                options.again(),
                0,
                0,
                List.of(),
                trace);
    }

    /** A capture is never more than partial, and rules that it cannot show do not make it incomplete. */
    public VerdictRules.OnRun overall(List<RequirementResult> requirements, List<String> troubles) {
        List<RequirementResult> broken = requirements.stream()
                .filter(r -> r.verdict().isBreach() || (r.verdict() == Verdict.INCONCLUSIVE && summary.messages() > 0))
                .toList();
        VerdictRules.OnRun judged = VerdictRules.ofRun(broken, troubles, false, options.strict());
        if (judged.verdict() != RunVerdict.PARTIAL) {
            return judged;
        }
        if (summary.wrongKey()) {
            return new VerdictRules.OnRun(RunVerdict.INCOMPLETE, "No key that was given opens any secured message.");
        }
        return summary.messages() == 0
                ? new VerdictRules.OnRun(RunVerdict.INCOMPLETE, "No message could be decoded, so nothing was judged.")
                : new VerdictRules.OnRun(
                        RunVerdict.PARTIAL,
                        "No MUST is broken in the messages that were decoded. A capture is not a certification.");
    }
}
