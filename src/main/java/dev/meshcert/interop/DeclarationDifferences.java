package dev.meshcert.interop;

import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.InteropResult.Difference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Finds what two devices declare differently, among the things that a network must agree on. */
final class DeclarationDifferences {
    private DeclarationDifferences() {}

    static List<Difference> between(Protocol protocol, Profile row, Profile column) {
        Fields settings = row.claims().settings();
        List<Difference> differences = new ArrayList<>(
                among(settings.asMap().keySet(), settings, column.claims().settings()));
        differences.addAll(among(
                protocol.meshing().orElseThrow().networkValues(),
                row.claims().values(),
                column.claims().values()));
        return List.copyOf(differences);
    }

    private static List<Difference> among(Collection<String> names, Fields row, Fields column) {
        return names.stream()
                .map(name -> new Difference(name, valueOf(name, row), valueOf(name, column)))
                .filter(difference -> !difference.row().equalsIgnoreCase(difference.column()))
                .toList();
    }

    private static String valueOf(String name, Fields fields) {
        return fields.find(name).filter(value -> !value.isEmpty()).orElse("none");
    }
}
