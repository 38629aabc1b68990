package dev.meshcert.text;

import java.util.Collection;
import java.util.stream.Collectors;

/** Lists in a sentence. */
public final class Lists {
    private Lists() {}

    /** Such as "A, B and 3 more". */
    public static String some(Collection<String> items, int most) {
        return items.stream().limit(most).collect(Collectors.joining(", "))
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }
}
