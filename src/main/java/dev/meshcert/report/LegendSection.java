package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;

/** The end of the page, for a reader who has no manual: what cannot be certified, and what each verdict means. */
final class LegendSection {
    private LegendSection() {}

    static void write(Markup page, RunResult result) {
        for (DeviceResult device : result.devices()) {
            if (!device.undefined().isEmpty() && result.interop() == null) {
                page.open("section").element("h2", "Not certified for " + Wording.protocol(device.protocol()));
                page.open("div", "class", "card prose")
                        .element("p", "The draft leaves these undefined:")
                        .open("ul");
                device.undefined().forEach(gap -> page.element("li", gap));
                page.close("ul").close("div").close("section").newline();
            }
        }
        page.open("section", "id", "legend")
                .element("h2", "How verdicts are reached")
                .open("div", "class", "cards");
        page.open("div", "class", "card").element("h3", "A run").open("dl");
        for (RunVerdict verdict : RunVerdict.values()) {
            page.open("dt")
                    .element("span", verdict.label(), "class", "badge " + verdict.label())
                    .close("dt");
            page.element("dd", meaning(verdict));
        }
        page.close("dl")
                .close("div")
                .open("div", "class", "card")
                .element("h3", "A requirement")
                .open("dl");
        for (Verdict verdict : Verdict.values()) {
            Page.badge(page.open("dt"), verdict);
            page.close("dt").element("dd", meaning(verdict));
        }
        page.open("dt")
                .element("span", Wording.UNANSWERED, "class", "badge " + Wording.UNANSWERED)
                .close("dt")
                .element("dd", "No test can see it, and the vendor has said nothing of it.");
        page.close("dl").close("div").close("div").close("section").newline();
    }

    private static String meaning(RunVerdict verdict) {
        return switch (verdict) {
            case CONFORMANT -> "The device passed each MUST that binds it and that a test can see.";
            case PARTIAL -> "Only some requirements were tested, and no MUST among them failed. It certifies nothing.";
            case NON_CONFORMANT -> "The device broke a MUST, or in a strict run a SHOULD.";
            case INCOMPLETE ->
                "No MUST failed, but one has no answer, the run was disturbed, or a declaration cannot be right.";
        };
    }

    private static String meaning(Verdict verdict) {
        return switch (verdict) {
            case PASS -> "The device showed the behaviour in each scenario that applies to it.";
            case FAIL -> "The device broke a MUST.";
            case WARN -> "The device broke a SHOULD.";
            case INCONCLUSIVE ->
                "The test proved nothing either way. At level INFO: the device differs where the draft is silent.";
            case NOT_APPLICABLE ->
                "It concerns an option that the device neither declares nor shows, or another reading.";
            case NOT_RUN -> "It applies, but the rig lacks what it needs, or the run stopped first.";
            case DECLARED -> "No test can see it. The vendor's word is shown, and is never a pass.";
        };
    }
}
