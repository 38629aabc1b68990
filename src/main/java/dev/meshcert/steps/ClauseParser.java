package dev.meshcert.steps;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the clauses that describe a message in a step, such as "in mode 2 with 70 bytes of data". They may stand in any
 * order, joined by a space, a comma, "with" or "and". Where several fit, the longest is meant. A table is built once
 * and may then be shared by threads.
 *
 * @param <T> what the clauses describe, and change
 */
public final class ClauseParser<T> {
    private static final List<String> JOINTS = List.of(",", "with ", "and ");
    private static final int KEY_LENGTH = 4;
    private static final int MOST_KEYS = 4096;

    private record Clause<T>(Pattern pattern, BiConsumer<T, MatchResult> effect) {}

    private final List<Clause<T>> clauses = new ArrayList<>();

    /** The clauses that can begin with some few characters. Walks read too many steps to try every pattern. */
    private final Map<String, List<Clause<T>>> byStart = new ConcurrentHashMap<>();

    /** Adds a clause as a regular expression, with any alternatives inside a group. */
    public ClauseParser<T> add(String regex, BiConsumer<T, MatchResult> effect) {
        clauses.add(new Clause<>(Pattern.compile("(?:" + regex + ")(?![^ ,])"), effect));
        return this;
    }

    /** Adds a clause for the {@link Words} of each constant. */
    public <E extends Enum<E>> ClauseParser<T> addWords(Class<E> type, BiConsumer<T, E> effect) {
        for (E constant : type.getEnumConstants()) {
            add(
                    words(constant).replaceAll("[^\\w ',=:-]", "\\\\$0"),
                    (target, match) -> effect.accept(target, constant));
        }
        return this;
    }

    public static String words(Enum<?> constant) {
        try {
            return constant.getDeclaringClass()
                    .getField(constant.name())
                    .getAnnotation(Words.class)
                    .value();
        } catch (NoSuchFieldException e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * Applies each clause of the text to the target, from left to right.
     *
     * @throws IllegalArgumentException for words that are no clause: a mistake in a feature must not pass unseen
     */
    public T read(String text, T target) {
        int position = 0;
        while (position < text.length()) {
            position = text.charAt(position) == ' ' ? position + 1 : readAt(text, position, target);
        }
        return target;
    }

    private int readAt(String text, int position, T target) {
        Clause<T> longest = null;
        Matcher match = null;
        Matcher tried = null;
        for (Clause<T> clause : candidates(text, position)) {
            tried = tried == null ? clause.pattern().matcher(text) : tried.usePattern(clause.pattern());
            if (tried.region(position, text.length()).lookingAt()
                    && tried.end() > (match == null ? position : match.end())) {
                longest = clause;
                match = tried;
                tried = null;
            }
        }
        if (longest != null && match != null) {
            longest.effect().accept(target, match);
            return match.end();
        }
        for (String joint : JOINTS) {
            if (text.startsWith(joint, position)) {
                return position + joint.length();
            }
        }
        throw new IllegalArgumentException("'" + text.substring(position) + "' means nothing in '" + text + "'");
    }

    private List<Clause<T>> candidates(String text, int position) {
        String start = text.substring(position, Math.min(text.length(), position + KEY_LENGTH));
        List<Clause<T>> known = byStart.get(start);
        if (known == null && byStart.size() < MOST_KEYS) {
            known = clauses.stream()
                    .filter(clause -> mayBegin(clause.pattern().matcher(start)))
                    .toList();
            byStart.put(start, known);
        }
        return known == null ? clauses : known;
    }

    private static boolean mayBegin(Matcher start) {
        return start.lookingAt() || start.hitEnd();
    }
}
