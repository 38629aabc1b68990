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
        List<String> undeclared = Concerns.undeclared(result);
        if (!undeclared.isEmpty()) {
            page.element("small", "Awaiting the vendor's declaration: " + String.join(", ", undeclared) + ".");
        }
        page.close("header").newline();
        List<RequirementResult> concerns = Concerns.of(result);
        if (!concerns.isEmpty() || !result.troubles().isEmpty()) {
            attention(page, concerns, result.troubles());
        }
    }

    private static void tally(Markup page, String protocol, List<RequirementResult> requirements) {
        if (requirements.isEmpty()) {
            return;
        }
        page.open("div").element("b", Wording.protocol(protocol)).text(" " + Wording.tally(requirements));
        page.open("div", "class", "bar", "aria-hidden", "true");
        Wording.counts(requirements)
                .forEach((verdict, count) -> page.element("i", "", "class", verdict.label(), "style", "flex:" + count));
        page.close("div").close("div");
    }

    private static void attention(Markup page, List<RequirementResult> concerns, List<String> troubles) {
        page.open("section", "id", "attention").element("h2", "Needs attention").open("ul", "class", "card concerns");
        for (RequirementResult concern : concerns.subList(0, Math.min(LISTED, concerns.size()))) {
            page.open("li");
            Page.badge(page, concern.verdict());
            page.element("a", concern.id(), "class", "id", "href", "#" + concern.id());
            page.open("span").text(concern.statement());
            page.element("small", String.valueOf(concern.reason()))
                    .close("span")
                    .close("li");
        }
        if (concerns.size() > LISTED) {
            String more = (concerns.size() - LISTED) + " more, listed first under Requirements";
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
