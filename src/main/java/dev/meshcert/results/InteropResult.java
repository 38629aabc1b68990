package dev.meshcert.results;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What {@code meshcert interop} adds to results.json: who met whom, and how each meeting went. */
public record InteropResult(List<Entrant> entrants, List<Matrix> matrices) {
    /** The folder of the cells' captures, beside results.json. */
    public static final String CAPTURES = "cells";

    private static final Pattern CAPTURE_PATH = Pattern.compile(CAPTURES + "/[A-Z0-9]+-MESH-\\d+_\\d+_\\w+\\.pcapng");

    /**
     * A row and a column of one protocol's matrices.
     *
     * @param label {@code reference}, or a letter for each device in the order given
     */
    public record Entrant(String label, String rig, DeviceResult device) {}

    /**
     * One scenario, with every pair of entrants in its two roles.
     *
     * @param roles the nodes that the row's and the column's device play
     * @param cells row by row
     */
    public record Matrix(String protocol, String requirement, String scenario, List<String> roles, List<Cell> cells) {
        public List<Cell> row(String label) {
            return cells.stream().filter(cell -> cell.row().equals(label)).toList();
        }
    }

    /**
     * One pair.
     *
     * @param reason present unless it passed
     * @param scenario the name under which the requirement's scenarios hold its steps and trace
     * @param clock {@code virtual} or {@code real}; absent if no mesh was built
     * @param capture its pcapng file, relative to results.json
     */
    public record Cell(
            String row,
            String column,
            Verdict verdict,
            @Nullable String reason,
            List<Difference> differences,
            String scenario,
            @Nullable String clock,
            @Nullable String capture) {}

    /** A setting, a dialect or a network-wide value that the two devices declare differently. */
    public record Difference(String name, String row, String column) {
        @Override
        public String toString() {
            return name + " (" + row + " against " + column + ")";
        }
    }

    public List<Entrant> entrantsOf(String protocol) {
        return entrants.stream()
                .filter(entrant -> entrant.device().protocol().equals(protocol))
                .toList();
    }

    public List<Matrix> matricesOf(String protocol) {
        return matrices.stream()
                .filter(matrix -> matrix.protocol().equals(protocol))
                .toList();
    }

    /** Where a cell's capture goes. A rule's scenarios count from 1. */
    public static String capturePath(String requirement, int scenario, String row, String column) {
        return CAPTURES + "/" + requirement + "_" + scenario + "_" + row + "_" + column + ".pcapng";
    }

    public static boolean isCapturePath(String path) {
        return CAPTURE_PATH.matcher(path).matches();
    }

    public boolean hasCapture(String path) {
        return matrices.stream()
                .flatMap(matrix -> matrix.cells().stream())
                .anyMatch(cell -> path.equals(cell.capture()));
    }
}
