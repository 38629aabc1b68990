package dev.meshcert.umesh.steps;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A noun phrase from a scenario, whose parts are taken off one by one. */
final class Phrase {
    private final String whole;
    private String rest;

    Phrase(String text) {
        this.whole = text;
        this.rest = text;
    }

    /** Takes off a part, and returns the pattern's one group. */
    Optional<String> take(String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(rest);
        if (!matcher.find()) {
            return Optional.empty();
        }
        rest = rest.substring(0, matcher.start()) + rest.substring(matcher.end());
        return Optional.of(matcher.group(1));
    }

    /** Takes off one of an enum's constants, each of which prints as its words. */
    <E extends Enum<E>> Optional<E> takeOneOf(Class<E> type) {
        for (E choice : type.getEnumConstants()) {
            int start = rest.indexOf(choice.toString());
            if (start >= 0) {
                rest = rest.substring(0, start)
                        + rest.substring(start + choice.toString().length());
                return Optional.of(choice);
            }
        }
        return Optional.empty();
    }

    /** A part that nobody took is a mistake in the feature, which must not pass unseen. */
    void finish() {
        if (!rest.isBlank()) {
            throw new IllegalArgumentException("'" + rest.strip() + "' means nothing in '" + whole + "'");
        }
    }
}
