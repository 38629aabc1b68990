package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a run says in the terminal: each finding once, and little on success. */
public final class TerminalReport {
    private static final int IN_FULL = 5;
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
        List<Finding> findings = FindingGroups.of(result);
        // A device that is set up wrongly goes wrong in many ways, and their traces would bury the verdict.
        int shown = 0;
        for (Finding finding : findings) {
            if (finding.verdict() != Verdict.NOT_RUN) {
                printFinding(finding, ++shown <= IN_FULL);
            }
        }
        MatrixText.of(result).forEach(this::line);
        findings.stream()
                .filter(finding -> finding.verdict() == Verdict.NOT_RUN)
                .forEach(this::printNotRun);
        result.troubles().forEach(trouble -> headed("TROUBLE", Terminal.Colour.YELLOW, " " + trouble));
        for (Coverage.Fact fact : Coverage.of(result)) {
            line(fact.name().toUpperCase(Locale.ROOT) + " " + fact.text());
        }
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

    private void printFinding(Finding finding, boolean inFull) {
        RequirementResult lead = finding.lead();
        ScenarioResult scenario = finding.scenario();
        headed(
                finding.verdict().label(),
                finding.verdict() == Verdict.FAIL ? Terminal.Colour.RED : Terminal.Colour.YELLOW,
                " " + String.join(", ", finding.ids()) + " (" + lead.level() + ", section " + lead.section() + ")  "
                        + (scenario == null || scenario.seenIn() != null ? lead.statement() : scenario.name()));
        if (scenario == null || !inFull) {
            line("  because   " + finding.reason());
        } else {
            FailureText.evidence(scenario).forEach(this::line);
        }
        finding.reach().forEach(reach -> line("  " + reach));
        if (scenario != null && inFull) {
            line("");
        }
    }

    private void printNotRun(Finding finding) {
        List<String> ids =
                Stream.concat(finding.ids().stream(), finding.others().stream()).toList();
        headed(
                "NOT-RUN",
                Terminal.Colour.YELLOW,
                " " + (ids.size() > IDS_NAMED ? ids.size() + " requirements" : String.join(", ", ids)) + ": "
                        + finding.reason());
    }

    private void headed(String word, Terminal.Colour colour, String rest) {
        out.println(terminal.paint(word.toUpperCase(Locale.ROOT), colour) + Printable.of(rest));
    }

    private void line(String text) {
        out.println(Printable.of(text));
    }
}
