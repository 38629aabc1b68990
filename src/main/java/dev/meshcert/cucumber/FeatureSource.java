package dev.meshcert.cucumber;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Resources;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.opentest4j.TestAbortedException;

/** A feature that Cucumber has opened, in the catalogue of its protocol. */
record FeatureSource(Catalog catalog, FeatureFile file) {
    private static final int LIMIT_MEBIBYTES = 4;

    static FeatureSource read(URI uri) {
        String name = uri.getScheme().equals("file") ? Path.of(uri).toString() : uri.getSchemeSpecificPart();
        Catalog bundled = Catalog.of(protocolOf(name));
        String text = uri.getScheme().equals("file")
                ? TextFiles.read(Path.of(uri), LIMIT_MEBIBYTES)
                : TextFiles.decode(Resources.read(name.replaceFirst("^/", "")), name);
        return bundled.files().stream()
                .filter(known -> known.text().equals(text))
                .findFirst()
                .map(known -> new FeatureSource(bundled, known))
                .orElseGet(() -> added(bundled, new FeatureFile(name, text)));
    }

    /** A file that was edited since the build takes the place of its bundled copy. */
    private static FeatureSource added(Catalog bundled, FeatureFile file) {
        List<FeatureFile> files = new ArrayList<>(bundled.files());
        List<String> ids = Catalog.ids(List.of(new Catalog(bundled.protocol(), List.of(file))));
        if (ids.stream().anyMatch(id -> bundled.rule(id).isPresent())) {
            files.removeIf(known -> file.name().replace('\\', '/').endsWith(known.name()));
        }
        files.add(file);
        return new FeatureSource(new Catalog(bundled.protocol(), files), file);
    }

    private static Protocol protocolOf(String name) {
        List<String> parts = List.of(name.split("[/\\\\]", -1));
        if (parts.size() > 1 && parts.get(parts.size() - 2).equals("interop")) {
            throw new TestAbortedException("a mesh needs several devices: run this feature with 'meshcert interop'");
        }
        return parts.stream()
                .flatMap(part -> Protocols.find(part).stream())
                .reduce((outer, inner) -> inner)
                .orElseThrow(() -> new UsageException(name + ": keep a meshcert feature in a folder that is named after"
                        + " its protocol, and run other features without meshcert's glue"));
    }

    /** The Rule that has a scenario on this line, without its other scenarios. */
    Rule ruleWithOnly(int line) {
        for (Rule rule : catalog.rules()) {
            for (Scenario scenario : rule.scenarios()) {
                if (scenario.line() == line && scenario.file().equals(file)) {
                    return rule.withScenarios(List.of(scenario));
                }
            }
        }
        throw new UsageException(file.name() + ":" + line + ": the scenario is in no Rule");
    }
}
