package dev.meshcert.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.junit.jupiter.api.Assumptions;

/** Skips a test whose machine lacks something, unless the build demands that everything is there. */
public final class Tools {
    private Tools() {}

    /** Returns the program's place on the PATH. */
    public static Path require(String program) {
        Path found = Arrays.stream(
                        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElse(null);
        assume(found != null, "needs " + program + " on the PATH");
        return found;
    }

    public static void requireRoot() {
        assume("root".equals(System.getProperty("user.name")), "needs root");
    }

    public static void assume(boolean met, String need) {
        if (!met && Boolean.getBoolean("meshcert.requireTools")) {
            throw new AssertionError("this test " + need + ", and the build allows no skips");
        }
        Assumptions.assumeTrue(met, need);
    }
}
