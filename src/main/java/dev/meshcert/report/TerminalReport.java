package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** What a run says in the terminal: each failure in full, and little on success. */
public final class TerminalReport {
    private static final int TRACE_LINES = 14;
    private static final int VALUE_LENGTH = 40;

    private final PrintWriter out;

    public TerminalReport(PrintWriter out) {
        this.out = out;
    }

    public void print(RunResult result) {
        Map<String, List<String>> notRun = new LinkedHashMap<>();
        for (RequirementResult requirement : result.requirements()) {
            Verdict verdict = requirement.verdict();
            if (verdict == Verdict.NOT_RUN) {
                notRun.computeIfAbsent(String.valueOf(requirement.reason()), reason -> new ArrayList<>())
                        .add(requirement.id());
            } else if ((verdict.isBreach() || verdict == Verdict.INCONCLUSIVE)
                    && requirement.id().equals(requirement.rule())) {
                printProblem(requirement);
            }
        }
        notRun.forEach((reason, ids) -> line(
                "NOT-RUN " + (ids.size() > 4 ? ids.size() + " requirements" : String.join(", ", ids)) + ": " + reason));
        result.troubles().forEach(trouble -> line("TROUBLE " + trouble));
        result.devices().forEach(device -> printTally(device, result));
        line(result.verdict().label().toUpperCase(Locale.ROOT) + "  " + result.reason());
    }

    private void printProblem(RequirementResult requirement) {
        String heading = requirement.verdict().label().toUpperCase(Locale.ROOT) + " " + requirement.id() + " ("
                + requirement.level() + ", section " + requirement.section() + ")  ";
        List<ScenarioResult> scenarios = requirement.scenarios().stream()
                .filter(s -> s.verdict() == requirement.verdict())
                .toList();
        if (scenarios.isEmpty()) {
            line(heading + requirement.statement());
            line("  because   " + requirement.reason());
            return;
        }
        ScenarioResult first = scenarios.get(0);
        line(heading + (first.seenIn() == null ? first.name() : requirement.statement()));
        Mismatch mismatch = first.mismatch();
        if (mismatch != null && first.verdict().isBreach()) {
            line("  expected  " + mismatch.expected());
            line("  got       " + mismatch.got());
        } else {
            line("  because   " + first.reason());
        }
        printTrace(first.trace());
        scenarios.stream()
                .skip(1)
                .filter(s -> s.seenIn() == null)
                .forEach(s -> line("  also: " + s.name() + ": " + s.reason()));
        line("  again: " + first.again());
        line("");
    }

    private void printTrace(List<TraceEntry> trace) {
        int end = trace.size();
        for (int i = 0; i < trace.size(); i++) {
            end = trace.get(i).offending() ? i + 1 : end;
        }
        for (TraceEntry entry : trace.subList(Math.max(0, end - TRACE_LINES), end)) {
            StringJoiner text = new StringJoiner("  ");
            text.add(String.format(Locale.ROOT, "%9.3f", entry.time() / 1000.0));
            text.add(
                    entry.kind() == TraceEntry.Kind.FRAME
                            ? entry.from() + " -> " + entry.to()
                            : entry.kind().label());
            text.add(entry.name());
            entry.headline().forEach((name, value) -> text.add(name + "=" + Printable.shortened(value, VALUE_LENGTH)));
            line(text + (entry.offending() ? "    <- here" : ""));
        }
    }

    private void printTally(DeviceResult device, RunResult result) {
        device.notices().forEach(notice -> line("NOTICE " + notice));
        StringJoiner tally = new StringJoiner(", ");
        for (Verdict verdict : Verdict.values()) {
            long count = result.requirements().stream()
                    .filter(r -> r.protocol().equals(device.protocol()) && r.verdict() == verdict)
                    .count();
            if (count > 0) {
                tally.add(count + " " + verdict.label());
            }
        }
        line(device.protocol() + ": " + tally);
    }

    private void line(String text) {
        out.println(Printable.of(text));
    }
}
