package dev.meshcert.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds a user's files. */
public final class Folders {
    private Folders() {}

    /**
     * The path itself, or if it is a folder, the files below it that have the suffix in any letter case, sorted.
     * Hidden files, which editors and archivers leave, are passed over.
     *
     * @throws UsageException for a folder that holds none
     */
    public static List<Path> files(Path path, String suffix) {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> below = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> files = below.filter(file -> !Files.isDirectory(file) && isWanted(file, suffix))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new UsageException(path + ": holds no " + suffix + " file");
            }
            return files;
        } catch (IOException e) {
            throw new UsageException(path + ": " + TextFiles.cause(e));
        } catch (UncheckedIOException e) {
            throw new UsageException(path + ": cannot be listed in full: " + e.getMessage());
        }
    }

    private static boolean isWanted(Path file, String suffix) {
        String name = String.valueOf(file.getFileName());
        return !name.startsWith(".") && name.toLowerCase(Locale.ROOT).endsWith(suffix);
    }
}
