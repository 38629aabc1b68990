package dev.meshcert.text;

import java.util.regex.Pattern;

/** Words a JSON parser's complaint for the person who wrote the file. */
public final class JsonErrors {
    /** The closing clauses that name the parser's classes and switches. */
    private static final Pattern FOR_PROGRAMMERS = Pattern.compile(
            "(?s)(: enable `| \\(not recognized as one| \\(start marker at| \\(for \\w+ starting at| \\(bound as| \\(\\d+, from `).*");

    private JsonErrors() {}

    public static String plain(String complaint) {
        return FOR_PROGRAMMERS.matcher(complaint).replaceFirst("");
    }
}
