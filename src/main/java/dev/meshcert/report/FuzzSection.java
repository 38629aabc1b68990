package dev.meshcert.report;

import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.FuzzResult.Finding;
import dev.meshcert.results.FuzzResult.Target;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;

/** The page of a fuzz run. It has the findings where another page has a verdict, so that it cannot pass for one. */
final class FuzzSection {
    private FuzzSection() {}

    static void write(Markup page, RunResult result, FuzzResult fuzz) {
        String tone = fuzz.findings().isEmpty() ? result.verdict().label() : Verdict.FAIL.label();
        page.open("header", "class", "verdict " + tone);
        page.open("p", "class", "kicker")
                .element("b", "meshcert")
                .text(" report on fuzzing")
                .close("p");
        page.element("h1", FuzzText.headline(result, fuzz)).element("p", result.reason(), "class", "rule");
        result.troubles().forEach(trouble -> page.element("p", "Trouble: " + trouble));
        page.element("p", Wording.subject(result), "class", "subject")
                .close("header")
                .newline();
        if (!fuzz.findings().isEmpty()) {
            page.open("section", "id", "findings").element("h2", "Findings");
            fuzz.findings().forEach(finding -> finding(page, finding));
            page.close("section").newline();
        }
        page.open("section", "id", "targets").element("h2", "What was fuzzed");
        page.open("div", "class", "card prose").open("dl");
        fuzz.targets().forEach(target -> target(page, target));
        page.close("dl").close("div").close("section").newline();
    }

    private static void finding(Markup page, Finding finding) {
        page.open("details", "class", "scenario card finding", "open", "").open("summary");
        page.element("span", finding.kind().label(), "class", "badge fail");
        page.element("span", FuzzText.title(finding)).close("summary");
        page.open("div", "class", "evidence").open("dl", "class", "outcome fail");
        Page.fact(page, "Because", finding.cause());
        page.element("dt", "Moves").open("dd");
        finding.moves().forEach(move -> page.open("div").element("code", move).close("div"));
        page.close("dd").close("dl");
        SequenceChart.write(page, finding.trace());
        page.open("dl", "class", "again").element("dt", "Again");
        page.open("dd").element("code", finding.again()).close("dd");
        Page.fact(page, "Saved as", finding.file());
        page.close("dl").close("div").close("details").newline();
    }

    private static void target(Markup page, Target target) {
        page.element("dt", target.name()).open("dd").text(FuzzText.effort(target));
        target.notes().forEach(note -> page.element("small", note));
        page.close("dd");
    }
}
