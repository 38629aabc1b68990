package dev.meshcert.catalog;

import java.util.ArrayList;
import java.util.List;

/**
 * When a scenario can run, from its tags.
 *
 * @param with capabilities that the device must declare
 * @param without capabilities that it must not declare
 * @param readings settings that must hold, each as {@code name=value}
 * @param needs controls that the rig must have
 */
public record Conditions(List<String> with, List<String> without, List<String> readings, List<String> needs) {
    private static final List<String> PREFIXES = List.of("with:", "without:", "reading:", "needs:");

    /** Reads tags in lower case, without their {@code @}. */
    static Conditions of(List<String> tags) {
        List<List<String>> found = new ArrayList<>();
        for (String prefix : PREFIXES) {
            found.add(tags.stream()
                    .filter(tag -> tag.startsWith(prefix))
                    .map(tag -> tag.substring(prefix.length()))
                    .toList());
        }
        return new Conditions(found.get(0), found.get(1), found.get(2), found.get(3));
    }
}
