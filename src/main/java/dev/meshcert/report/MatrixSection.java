package dev.meshcert.report;

import dev.meshcert.results.InteropResult;
import dev.meshcert.results.InteropResult.Cell;
import dev.meshcert.results.InteropResult.Difference;
import dev.meshcert.results.InteropResult.Entrant;
import dev.meshcert.results.InteropResult.Matrix;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.ScenarioResult;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The interop matrices. A cell leads to its scenario's chart, further down the page, and to its capture. */
final class MatrixSection {
    private final Markup page;
    private final Map<List<String>, String> anchors = new HashMap<>();

    private MatrixSection(Markup page, RunResult result) {
        this.page = page;
        result.requirements().forEach(requirement -> {
            List<ScenarioResult> scenarios = requirement.scenarios();
            for (int i = 0; i < scenarios.size(); i++) {
                anchors.put(List.of(requirement.id(), scenarios.get(i).name()), ScenarioView.anchor(requirement, i));
            }
        });
    }

    static void write(Markup page, RunResult result) {
        InteropResult interop = result.interop();
        if (interop != null) {
            MatrixSection section = new MatrixSection(page, result);
            Wording.protocols(result).forEach(protocol -> section.protocol(protocol, interop));
        }
    }

    private void protocol(String protocol, InteropResult interop) {
        List<Entrant> entrants = interop.entrantsOf(protocol);
        page.open("section", "id", "matrix-" + protocol).element("h2", Wording.protocol(protocol) + " interop matrix");
        page.open("div", "class", "card prose").open("dl");
        entrants.forEach(entrant -> Page.fact(page, entrant.label(), MatrixText.identity(entrant)));
        page.close("dl").close("div").open("div", "class", "cards matrices").newline();
        interop.matricesOf(protocol).forEach(matrix -> matrix(matrix, entrants));
        page.close("div").close("section").newline();
    }

    private void matrix(Matrix matrix, List<Entrant> entrants) {
        page.open("div", "class", "card").open("h3");
        page.element("a", matrix.requirement(), "class", "id", "href", "#" + matrix.requirement());
        page.text(" " + matrix.scenario()).close("h3");
        page.open("table", "class", "matrix").open("tr").open("td").open("small");
        page.text("↓ " + matrix.roles().get(0))
                .open("br")
                .text("→ " + matrix.roles().get(1));
        page.close("small").close("td");
        entrants.forEach(column -> page.element("th", column.label(), "scope", "col"));
        page.close("tr");
        for (Entrant row : entrants) {
            page.open("tr").element("th", row.label(), "scope", "row");
            matrix.row(row.label()).forEach(cell -> cell(matrix, cell));
            page.close("tr").newline();
        }
        page.close("table").close("div").newline();
    }

    private void cell(Matrix matrix, Cell cell) {
        String anchor = anchors.getOrDefault(List.of(matrix.requirement(), cell.scenario()), matrix.requirement());
        page.open("td", "class", cell.verdict().label());
        page.open("a", "href", "#" + anchor, "title", cell.reason() == null ? "The sequence chart" : cell.reason());
        Page.badge(page, cell.verdict());
        page.close("a");
        for (Difference difference : cell.differences()) {
            page.element("small", difference.toString());
        }
        String capture = cell.capture();
        // Results may come from anyone, so a link goes nowhere but to a cell's capture.
        if (capture != null && InteropResult.isCapturePath(capture)) {
            page.open("small").element("a", "capture", "href", capture).close("small");
        }
        page.close("td");
    }
}
