package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The suite's version and commit, such as {@code 0.1.0+a363460}. */
public final class Version {
    // An IDE's own build leaves the commit's placeholder unfilled.
    private static final String CURRENT =
            new String(Resources.read("version.txt"), UTF_8).strip().replace("${meshcert.commit}", "");

    private Version() {}

    public static String current() {
        return CURRENT;
    }
}
