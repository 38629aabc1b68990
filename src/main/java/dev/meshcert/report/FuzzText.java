package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.FuzzResult.Finding;
import dev.meshcert.results.FuzzResult.Target;
import dev.meshcert.results.RunResult;
import dev.meshcert.text.Printable;
import java.util.ArrayList;
import java.util.List;

/** The wording of fuzzing's results, which every format shares. Nothing here is escaped. */
final class FuzzText {
    private static final int MOVES_SHOWN = 8;
    private static final int MOVE_LENGTH = 120;

    private FuzzText() {}

    static String headline(RunResult result, FuzzResult fuzz) {
        if (!fuzz.findings().isEmpty()) {
            return Wording.count(fuzz.findings().size(), "finding");
        }
        return result.troubles().isEmpty() ? "No finding" : "Incomplete";
    }

    static String title(Finding finding) {
        return finding.target()
                + (finding.state() == null ? "" : ", in the state " + finding.state())
                + (finding.requirement() == null ? "" : ", against " + finding.requirement())
                + (finding.confirmed() ? "" : " (seen once, so not shrunk)");
    }

    /** The headline, then a line for each finding and each trouble. */
    static List<String> outline(RunResult result, FuzzResult fuzz) {
        List<String> lines = new ArrayList<>(List.of(headline(result, fuzz)));
        fuzz.findings()
                .forEach(finding ->
                        lines.add(finding.kind().label() + " of the " + title(finding) + ": " + finding.file()));
        lines.addAll(result.troubles());
        return lines;
    }

    static String effort(Target target) {
        return target.tries()
                + (target.tries() == 1 ? " try" : " tries")
                + (target.states().isEmpty() ? "" : " in " + String.join(", ", target.states()));
    }

    static List<String> evidence(Finding finding) {
        List<String> lines = new ArrayList<>(List.of("  because   " + finding.cause()));
        List<String> moves = finding.moves();
        int first = Math.max(0, moves.size() - MOVES_SHOWN);
        for (int i = first; i < moves.size(); i++) {
            lines.add("  %-9s %s".formatted("move " + (i + 1), Printable.shortened(moves.get(i), MOVE_LENGTH)));
        }
        lines.addAll(TraceText.excerpt(finding.trace()));
        lines.add("  again: " + finding.again());
        return lines;
    }
}
