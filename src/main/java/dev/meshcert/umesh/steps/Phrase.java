package dev.meshcert.umesh.steps;

import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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

    /** Takes off the {@link Words} of one of an enum's constants: the longest that are there. */
    <E extends Enum<E>> Optional<E> takeOneOf(Class<E> type) {
        Optional<Field> found = Stream.of(type.getFields())
                .filter(field -> field.isEnumConstant() && rest.contains(words(field)))
                .max(Comparator.comparingInt(field -> words(field).length()));
        found.map(Phrase::words).ifPresent(words -> {
            int start = rest.indexOf(words);
            rest = rest.substring(0, start) + rest.substring(start + words.length());
        });
        return found.map(field -> Enum.valueOf(type, field.getName()));
    }

    private static String words(Field constant) {
        return constant.getAnnotation(Words.class).value();
    }

    /** A part that nobody took is a mistake in the feature, which must not pass unseen. */
    void finish() {
        if (!rest.isBlank()) {
            throw new IllegalArgumentException("'" + rest.strip() + "' means nothing in '" + whole + "'");
        }
    }
}
