package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The suite's version and commit, such as {@code 0.1.0+a363460}. */
public final class Version {
    // A build without Git leaves the commit's placeholder unfilled.
    private static final String CURRENT =
            new String(Resources.read("version.txt"), UTF_8).strip().replace("+${git.commit.id.describe}", "");

    private Version() {}

    public static String current() {
        return CURRENT;
    }
}
