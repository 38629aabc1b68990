package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.results.RunResult;
import dev.meshcert.text.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** summary.md, short enough for a comment on a pull request. */
final class MarkdownSummary {
    private static final int ROWS = 25;
    private static final int TEXT_LENGTH = 250;

    private final StringBuilder text = new StringBuilder();

    private MarkdownSummary() {}

    static void write(RunResult result, OutputStream out) throws IOException {
        MarkdownSummary summary = new MarkdownSummary();
        if (result.fuzz() == null) {
            summary.verdicts(result);
        } else {
            summary.paragraph("## meshcert: fuzzing");
            FuzzText.outline(result, result.fuzz()).forEach(line -> summary.paragraph(plain(line)));
            summary.paragraph(plain(result.reason()));
        }
        out.write(summary.text.toString().getBytes(UTF_8));
    }

    private void verdicts(RunResult result) {
        paragraph("## meshcert: " + result.verdict().label());
        paragraph(plain(result.reason()));
        paragraph(plain("Device: " + Wording.subject(result)) + "  \n" + plain("Rig: " + result.rig()));
        counts(result);
        List<Coverage.Fact> facts = Coverage.of(result);
        facts.stream()
                .limit(ROWS)
                .forEach(
                        fact -> text.append("- ").append(plain(fact.toString())).append('\n'));
        text.append(facts.isEmpty() ? "" : "\n");
        concerns(FindingGroups.of(result).stream().filter(Finding::binding).toList());
        result.troubles().stream().limit(ROWS).forEach(trouble -> paragraph(plain("Trouble: " + trouble)));
        paragraph(plain("Suite " + result.suiteVersion() + ", seed " + result.seed() + ", features "
                + result.featuresDigest()));
    }

    private void counts(RunResult result) {
        List<String> heads = new ArrayList<>(List.of("Protocol"));
        heads.addAll(Wording.LABELS);
        table(heads);
        for (String protocol : Wording.protocols(result)) {
            Map<String, Integer> counts = Wording.counts(Wording.requirementsOf(protocol, result));
            List<String> cells = new ArrayList<>(List.of(plain(Wording.protocol(protocol))));
            Wording.LABELS.forEach(
                    label -> cells.add(counts.getOrDefault(label, 0).toString()));
            row(cells);
        }
        text.append('\n');
    }

    private void concerns(List<Finding> concerns) {
        if (concerns.isEmpty()) {
            return;
        }
        table(List.of("Verdict", "Id", "Requirement", "Reason", "Reach"));
        for (Finding concern : concerns.subList(0, Math.min(ROWS, concerns.size()))) {
            row(List.of(
                    "**" + concern.verdict().label() + "**",
                    plain(String.join(", ", concern.ids())),
                    plain(concern.lead().statement()),
                    plain(concern.reason()),
                    plain(String.join("; ", concern.reach()))));
        }
        text.append('\n');
        if (concerns.size() > ROWS) {
            paragraph("And " + (concerns.size() - ROWS) + " more; see " + ReportFolder.PAGE + ".");
        }
    }

    private void table(List<String> heads) {
        row(heads);
        row(heads.stream().map(head -> "---").toList());
    }

    private void row(List<String> cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    private void paragraph(String markdown) {
        text.append(markdown).append("\n\n");
    }

    /** Text that makes no markup. Forges link mentions and addresses even when escaped, so a joiner breaks those up. */
    private static String plain(String raw) {
        StringBuilder safe = new StringBuilder();
        for (char c : Printable.shortened(raw, TEXT_LENGTH).toCharArray()) {
            switch (c) {
                case '<' -> safe.append("&lt;");
                case '>' -> safe.append("&gt;");
                case '&' -> safe.append("&amp;");
                case '@', '#' -> safe.append('\\').append(c).append("&zwj;");
                case '\\', '`', '*', '_', '[', ']', '|', '~', '!', '$' ->
                    safe.append('\\').append(c);
                default -> safe.append(c);
            }
        }
        return safe.toString().replace("://", ":&zwj;//").replaceAll("(?i)(www)\\.", "$1&zwj;.");
    }
}
