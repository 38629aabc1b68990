package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.VendorFeatures;
import dev.meshcert.protocol.Protocol;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** A vendor's own features. */
final class FeatureOptions {
    @Option(
            names = "--features",
            paramLabel = "DIR",
            description = "Adds your own features: from DIR/amp, DIR/mle and DIR/umesh, or for the one --protocol from"
                    + " DIR itself. May be repeated.")
    List<Path> paths = new ArrayList<>();

    /** The bundled features of each protocol, and the vendor's. */
    List<Catalog> catalogs(List<Protocol> protocols) {
        return VendorFeatures.catalogs(protocols, paths);
    }

    /** The arguments that load the same features again. */
    List<String> arguments(List<Protocol> protocols) {
        if (paths.isEmpty()) {
            return List.of();
        }
        return Stream.concat(
                        protocols.size() == 1
                                ? Stream.of("--protocol", protocols.get(0).name())
                                : Stream.empty(),
                        paths.stream().flatMap(path -> Stream.of("--features", path.toString())))
                .toList();
    }
}
