package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The suite's version. */
public final class Version {
    private static final String CURRENT = new String(Resources.read("dev/meshcert/version.txt"), UTF_8).strip();

    private Version() {}

    public static String current() {
        return CURRENT;
    }
}
