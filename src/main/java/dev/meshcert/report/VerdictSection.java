package dev.meshcert.report;

import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import java.util.List;

/** The top of the page: the verdict, its rule, the counts, and what stands in the way of a better one. */
final class VerdictSection {
    private static final int LISTED = 8;

    private VerdictSection() {}

    static void write(Markup page, RunResult result) {
        List<String> protocols = Wording.protocols(result);
        page.open("header", "class", "verdict " + result.verdict().label());
        page.open("p", "class", "kicker").element("b", "meshcert").text(" report on ");
        page.text(String.join(", ", protocols.stream().map(Wording::protocol).toList()));
        page.close("p").element("h1", Wording.verdict(result));
        page.element("p", result.reason(), "class", "rule");
        page.element("p", Wording.subject(result), "class", "subject");
        page.open("div", "class", "tallies");
        protocols.forEach(protocol -> tally(page, protocol, Wording.requirementsOf(protocol, result)));
        page.close("div");
        page.open("dl", "class", "coverage");
        Coverage.of(result).forEach(fact -> Page.fact(page, fact.name(), fact.text()));
        page.close("dl").close("header").newline();
        List<Finding> findings =
                FindingGroups.of(result).stream().filter(Finding::binding).toList();
        if (!findings.isEmpty() || !result.troubles().isEmpty()) {
            attention(page, findings, result.troubles());
        }
    }

    private static void tally(Markup page, String protocol, List<RequirementResult> requirements) {
        if (requirements.isEmpty()) {
            return;
        }
        page.open("div").element("b", Wording.protocol(protocol)).text(" " + Wording.tally(requirements));
        page.open("div", "class", "bar", "aria-hidden", "true");
        Wording.counts(requirements)
                .forEach((label, count) -> page.element("i", "", "class", label, "style", "flex:" + count));
        page.close("div").close("div");
    }

    private static void attention(Markup page, List<Finding> findings, List<String> troubles) {
        page.open("section", "id", "attention")
                .element(
                        "h2",
                        "Needs attention"
                                + (findings.isEmpty() ? "" : ": " + Wording.count(findings.size(), "finding")))
                .open("ul", "class", "card concerns");
        for (Finding finding : findings.subList(0, Math.min(LISTED, findings.size()))) {
            page.open("li");
            Page.badge(page, finding.verdict());
            page.element(
                    "a",
                    finding.lead().id(),
                    "class",
                    "id",
                    "href",
                    "#" + finding.lead().id());
            page.open("span").text(finding.lead().statement()).element("small", finding.reason());
            if (!finding.reach().isEmpty()) {
                page.element("small", String.join("; ", finding.reach()));
            }
            page.close("span").close("li");
        }
        if (findings.size() > LISTED) {
            String more = (findings.size() - LISTED) + " more, listed first under Requirements";
            page.open("li", "class", "more")
                    .element("a", more, "href", "#requirements")
                    .close("li");
        }
        for (String trouble : troubles) {
            page.open("li", "class", "trouble");
            page.element("span", "trouble", "class", "badge " + Verdict.INCONCLUSIVE.label());
            page.element("span", trouble).close("li");
        }
        page.close("ul").close("section").newline();
    }
}
