package dev.meshcert.report;

import dev.meshcert.results.InteropResult;
import dev.meshcert.results.InteropResult.Cell;
import dev.meshcert.results.InteropResult.Difference;
import dev.meshcert.results.InteropResult.Entrant;
import dev.meshcert.results.InteropResult.Matrix;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** The interop matrices as lines of text: each one that has a problem, then all in one. The caller escapes them. */
final class MatrixText {
    private static final String GAP = "  ";

    private final List<String> lines = new ArrayList<>();

    private MatrixText() {}

    static List<String> of(RunResult result) {
        InteropResult interop = result.interop();
        MatrixText text = new MatrixText();
        if (interop != null) {
            Wording.protocols(result)
                    .forEach(protocol ->
                            text.protocol(protocol, interop.entrantsOf(protocol), interop.matricesOf(protocol)));
        }
        return text.lines;
    }

    static String identity(Entrant entrant) {
        String name = (entrant.device().name() + " " + entrant.device().version()).strip();
        return (name.isEmpty() ? "no answer" : name)
                + (entrant.rig().equals(entrant.label()) ? "" : ", " + entrant.rig());
    }

    private void protocol(String protocol, List<Entrant> entrants, List<Matrix> matrices) {
        List<String> labels = entrants.stream().map(Entrant::label).toList();
        for (Matrix matrix : matrices) {
            if (matrix.cells().stream().anyMatch(MatrixText::isProblem)) {
                lines.add(matrix.requirement() + GAP + matrix.scenario());
                table(
                        String.join(" \\ ", matrix.roles()),
                        labels,
                        (row, column) -> worst(List.of(matrix), row, column));
                lines.add("");
            }
        }
        lines.add(Wording.protocol(protocol) + ", the worst of " + Wording.count(matrices.size(), "scenario"));
        table("first \\ second", labels, (row, column) -> worst(matrices, row, column));
        entrants.stream().skip(1).forEach(entrant -> lines.add(GAP + entrant.label() + " is " + identity(entrant)));
        matrices.stream()
                .flatMap(matrix -> matrix.cells().stream())
                .filter(cell ->
                        !cell.differences().isEmpty() && labels.indexOf(cell.row()) < labels.indexOf(cell.column()))
                .map(cell -> GAP + cell.row() + " and " + cell.column() + " differ in "
                        + cell.differences().stream().map(Difference::toString).collect(Collectors.joining(", ")))
                .distinct()
                .forEach(lines::add);
        lines.add("");
    }

    private static boolean isProblem(Cell cell) {
        return cell.verdict() != Verdict.PASS && cell.verdict() != Verdict.NOT_APPLICABLE;
    }

    private static Verdict worst(List<Matrix> matrices, String row, String column) {
        return VerdictRules.worst(matrices.stream()
                .flatMap(matrix -> matrix.row(row).stream())
                .filter(cell -> cell.column().equals(column))
                .map(Cell::verdict)
                .toList());
    }

    private void table(String corner, List<String> labels, BiFunction<String, String, Verdict> verdict) {
        List<List<String>> rows = new ArrayList<>(List.of(joined(corner, labels)));
        for (String row : labels) {
            rows.add(joined(
                    row,
                    labels.stream()
                            .map(column -> verdict.apply(row, column).label())
                            .toList()));
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String word = row.get(column);
                line.append(GAP).append(word).append(" ".repeat(width(rows, column) - word.length()));
            }
            lines.add(line.toString().stripTrailing());
        }
    }

    private static int width(List<List<String>> rows, int column) {
        return rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
    }

    private static List<String> joined(String head, List<String> rest) {
        List<String> words = new ArrayList<>(List.of(head));
        words.addAll(rest);
        return words;
    }
}
