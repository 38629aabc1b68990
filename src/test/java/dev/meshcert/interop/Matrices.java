package dev.meshcert.interop;

import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.InteropResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs matrices without writing reports. */
public final class Matrices {
    private Matrices() {}

    public static Rig specimen(String name) {
        return rig(new ReferenceConnector(name, Fields.NONE));
    }

    public static Rig rig(Connector connector) {
        return Rig.of("device " + System.identityHashCode(connector), List.of(), connector);
    }

    /** The selector is a protocol's name, or an id. */
    public static RunResult run(String selector, Fields settings, Rig... rigs) {
        Selection selection = Selection.of(InteropCatalog.of(Protocols.all()), List.of(selector));
        InteropOptions options = new InteropOptions(1, false, settings, true, List.of());
        return InteropRunner.run(List.of(rigs), selection, options, progress -> {})
                .result();
    }

    public static RunResult run(String selector, Rig... rigs) {
        return run(selector, Fields.NONE, rigs);
    }

    public static Stream<InteropResult.Cell> cells(RunResult result) {
        return result.interop().matrices().stream().flatMap(matrix -> matrix.cells().stream());
    }

    /** One scenario's verdicts, row by row. Scenarios count from 1. */
    public static String verdicts(RunResult result, int scenario) {
        return result.interop().matrices().get(scenario - 1).cells().stream()
                .map(cell -> cell.verdict().label())
                .collect(Collectors.joining(" "));
    }
}
