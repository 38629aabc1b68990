package dev.meshcert.interop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Resources;
import dev.meshcert.interop.steps.MeshSteps;
import dev.meshcert.protocol.Protocol;
import java.util.List;

/** The interop scenarios that are packed with the suite. */
public final class InteropCatalog {
    private InteropCatalog() {}

    /** One catalogue for each of the protocols that has interop scenarios. */
    public static List<Catalog> of(List<Protocol> protocols) {
        return protocols.stream()
                .filter(protocol -> protocol.meshing().isPresent())
                .map(InteropCatalog::read)
                .toList();
    }

    /** The packages whose steps a protocol's interop scenarios use. */
    public static List<String> stepsPackages(Protocol protocol) {
        return List.of(
                MeshSteps.class.getPackageName(),
                protocol.meshing().orElseThrow().stepsPackage());
    }

    private static Catalog read(Protocol protocol) {
        String path = "features/interop/" + protocol.name() + ".feature";
        return new Catalog(protocol, List.of(new FeatureFile(path, new String(Resources.read(path), UTF_8))));
    }
}
