package dev.meshcert.catalog;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * The files that are packed with the suite, in the jar or in a build's class folders. A name is looked for under
 * {@code dev/meshcert} first, where no file of the caller's can hide it, and then at the root, as for a protocol that
 * comes in a jar of its own.
 */
public final class Resources {
    private static final String OWN = "dev/meshcert/";
    private static final ClassLoader LOADER = Resources.class.getClassLoader();
    private static final Map<JarFile, List<String>> ENTRIES = new ConcurrentHashMap<>();

    private Resources() {}

    public static byte[] read(String name) {
        InputStream own = LOADER.getResourceAsStream(OWN + name);
        try (InputStream in = own != null ? own : LOADER.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException("this build lacks " + name);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The full names of the files with a suffix under a folder, sorted. */
    public static List<String> list(String folder, String suffix) {
        List<String> own = find(OWN + folder, suffix);
        return own.isEmpty()
                ? find(folder, suffix)
                : own.stream().map(name -> name.substring(OWN.length())).toList();
    }

    /** A package may be spread over several places, as it is when tests share its name. */
    private static List<String> find(String folder, String suffix) {
        return LOADER.resources(folder)
                .flatMap(url -> find(url, folder, suffix).stream())
                .distinct()
                .sorted()
                .toList();
    }

    private static List<String> find(URL url, String folder, String suffix) {
        try {
            if (url.openConnection() instanceof JarURLConnection connection) {
                // The JVM keeps this JarFile open. It has tens of thousands of entries, so they are listed once.
                List<String> names = ENTRIES.computeIfAbsent(
                        connection.getJarFile(),
                        jar -> jar.stream().map(JarEntry::getName).toList());
                return matching(names.stream(), folder, suffix);
            }
            Path root = Path.of(url.toURI()).toRealPath();
            try (Stream<Path> files = Files.walk(root)) {
                return matching(
                        files.map(file ->
                                folder + "/" + root.relativize(file).toString().replace('\\', '/')),
                        folder,
                        suffix);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<String> matching(Stream<String> names, String folder, String suffix) {
        String prefix = folder + "/";
        return names.filter(name -> name.startsWith(prefix) && name.endsWith(suffix))
                .toList();
    }
}
