package dev.meshcert.catalog;

import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.text.Folders;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Adds a vendor's feature files to the bundled ones. */
public final class VendorFeatures {
    private static final int LIMIT_MEBIBYTES = 4;

    private VendorFeatures() {}

    /** A file is for the protocol that its nearest such folder is named after, or else for the only one chosen. */
    public static List<Catalog> catalogs(List<Protocol> chosen, List<Path> paths) {
        if (paths.isEmpty()) {
            // FeaturePreloader may be reading the first protocol already, so the others are read beside it.
            return chosen.parallelStream().map(Catalog::of).toList();
        }
        Map<Protocol, List<FeatureFile>> added = new HashMap<>();
        Set<Path> seen = new HashSet<>();
        for (Path path : paths) {
            for (Path file : Folders.files(path, ".feature")) {
                if (seen.add(file.toAbsolutePath().normalize())) {
                    // Text that was pasted from a page has no-break spaces, which Gherkin does not take for spaces.
                    String text = TextFiles.read(file, LIMIT_MEBIBYTES).replace('\u00a0', ' ');
                    FeatureFile feature = new FeatureFile(file.toString(), text);
                    added.computeIfAbsent(protocolOf(file, path, chosen), protocol -> new ArrayList<>())
                            .add(feature);
                }
            }
        }
        if (chosen.stream().noneMatch(added::containsKey)) {
            throw new UsageException("--features holds no feature of the chosen protocols");
        }
        List<Catalog> catalogs = chosen.stream()
                .map(protocol -> Catalog.of(protocol).plus(added.getOrDefault(protocol, List.of())))
                .toList();
        requireDistinctIds(catalogs);
        return catalogs;
    }

    private static Protocol protocolOf(Path file, Path given, List<Protocol> chosen) {
        Path top = given.toAbsolutePath().normalize();
        Path limit = Files.isDirectory(top) ? top : top.resolve("..").normalize();
        for (Path folder = file.toAbsolutePath().normalize().getParent();
                folder != null && folder.startsWith(limit);
                folder = folder.getParent()) {
            Optional<Protocol> named = Protocols.find(String.valueOf(folder.getFileName()));
            if (named.isPresent()) {
                return named.get();
            }
        }
        if (chosen.size() != 1) {
            throw new UsageException(
                    file + ": give one --protocol, or keep the file in a folder that is named after its protocol");
        }
        return chosen.get(0);
    }

    private static void requireDistinctIds(List<Catalog> catalogs) {
        Set<String> ids = new HashSet<>();
        Catalog.ids(catalogs).stream()
                .filter(id -> !ids.add(id.toUpperCase(Locale.ROOT)))
                .findFirst()
                .ifPresent(id -> {
                    throw new UsageException("--features: " + id + " has a Rule in two protocols");
                });
    }
}
