package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What a run says in the terminal: each failure in full, and little on success. */
public final class TerminalReport {
    private static final int INCONCLUSIVE_IN_FULL = 5;
    private static final int IDS_NAMED = 4;

    private final PrintWriter out;
    private final Terminal terminal;

    /** For the process's standard output. */
    public TerminalReport(PrintWriter out) {
        this(out, Terminal.detect());
    }

    TerminalReport(PrintWriter out, Terminal terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    public void print(RunResult result) {
        if (result.fuzz() != null) {
            printFuzzing(result, result.fuzz());
            return;
        }
        Map<String, List<RequirementResult>> problems = new LinkedHashMap<>();
        Map<String, List<String>> notRun = new LinkedHashMap<>();
        for (RequirementResult requirement : result.requirements()) {
            Verdict verdict = requirement.verdict();
            if (verdict == Verdict.NOT_RUN) {
                notRun.computeIfAbsent(String.valueOf(requirement.reason()), reason -> new ArrayList<>())
                        .add(requirement.id());
            } else if (verdict.isBreach() || verdict == Verdict.INCONCLUSIVE) {
                problems.computeIfAbsent(requirement.rule(), rule -> new ArrayList<>())
                        .add(requirement);
            }
        }
        // A device that is set up wrongly makes hundreds inconclusive in the same way, and they would bury the rest.
        int inconclusive = 0;
        for (List<RequirementResult> ids : problems.values()) {
            printProblem(ids, ids.get(0).verdict().isBreach() || ++inconclusive <= INCONCLUSIVE_IN_FULL);
        }
        MatrixText.of(result).forEach(this::line);
        notRun.forEach((reason, ids) -> headed(
                "NOT-RUN",
                Terminal.Colour.YELLOW,
                " " + (ids.size() > IDS_NAMED ? ids.size() + " requirements" : String.join(", ", ids)) + ": "
                        + reason));
        result.troubles().forEach(trouble -> headed("TROUBLE", Terminal.Colour.YELLOW, " " + trouble));
        result.devices().forEach(device -> device.notices().forEach(notice -> line("NOTICE " + notice)));
        Wording.protocols(result)
                .forEach(protocol -> line(protocol + ": " + Wording.tally(Wording.requirementsOf(protocol, result))));
        Terminal.Colour colour = switch (result.verdict()) {
            case CONFORMANT, PARTIAL -> Terminal.Colour.GREEN;
            case NON_CONFORMANT -> Terminal.Colour.RED;
            case INCOMPLETE -> Terminal.Colour.YELLOW;
        };
        headed(result.verdict().label(), colour, "  " + result.reason());
    }

    private void printFuzzing(RunResult result, FuzzResult fuzz) {
        for (FuzzResult.Finding finding : fuzz.findings()) {
            headed(finding.kind().label(), Terminal.Colour.RED, " " + FuzzText.title(finding));
            FuzzText.evidence(finding).forEach(this::line);
            line("");
        }
        for (FuzzResult.Target target : fuzz.targets()) {
            line(target.name() + ": " + FuzzText.effort(target));
            target.notes().forEach(note -> line("  " + note));
        }
        result.troubles().forEach(trouble -> headed("TROUBLE", Terminal.Colour.YELLOW, " " + trouble));
        Terminal.Colour quiet = result.troubles().isEmpty() ? Terminal.Colour.GREEN : Terminal.Colour.YELLOW;
        headed(
                FuzzText.headline(result, fuzz),
                fuzz.findings().isEmpty() ? quiet : Terminal.Colour.RED,
                "  " + result.reason());
    }

    private void printProblem(List<RequirementResult> sharingARule, boolean inFull) {
        RequirementResult requirement = sharingARule.get(0);
        Verdict verdict = requirement.verdict();
        List<ScenarioResult> scenarios = requirement.scenarios().stream()
                .filter(scenario -> scenario.verdict() == verdict)
                .toList();
        String ids = sharingARule.stream().map(RequirementResult::id).collect(Collectors.joining(", "));
        String title = scenarios.isEmpty() || scenarios.get(0).seenIn() != null
                ? requirement.statement()
                : scenarios.get(0).name();
        headed(
                verdict.label(),
                verdict == Verdict.FAIL ? Terminal.Colour.RED : Terminal.Colour.YELLOW,
                " " + ids + " (" + requirement.level() + ", section " + requirement.section() + ")  " + title);
        if (scenarios.isEmpty() || !inFull) {
            line("  because   " + requirement.reason());
            return;
        }
        FailureText.evidence(scenarios.get(0)).forEach(this::line);
        scenarios.stream()
                .skip(1)
                .filter(scenario -> scenario.seenIn() == null)
                .forEach(scenario -> line("  also: " + scenario.name() + ": " + scenario.reason()));
        line("");
    }

    private void headed(String word, Terminal.Colour colour, String rest) {
        out.println(terminal.paint(word.toUpperCase(Locale.ROOT), colour) + Printable.of(rest));
    }

    private void line(String text) {
        out.println(Printable.of(text));
    }
}
