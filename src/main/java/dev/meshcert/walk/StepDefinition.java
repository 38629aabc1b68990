package dev.meshcert.walk;

import dev.meshcert.steps.StepObjects;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One phrase and its method. Cucumber makes the pattern, but the arguments are taken from its groups here: Cucumber's
 * own matching was an eighth of a walk's time.
 */
final class StepDefinition {
    /** What an expression does not match to the letter: parameters, optional text, alternatives and escapes. */
    private static final Pattern NOT_LITERAL = Pattern.compile("\\S*[/\\\\]\\S*|\\{[^}]*}|\\([^)]*\\)");

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w*)}");
    private static final int GROUPS_IN_STRING = 4;

    private record Compiled(Pattern pattern, List<BiFunction<Matcher, StepObjects, Object>> arguments) {}

    private final Method method;
    private final String phrase;
    private final ExpressionFactory factory;
    private final Map<String, Method> converters;

    /** They rule out most texts, far more cheaply than the pattern. The longest comes first. */
    private final String[] literals;

    private volatile @Nullable Compiled compiled;

    /** The converters are the methods of the package's own parameter types, by name. */
    StepDefinition(Method method, String phrase, ExpressionFactory factory, Map<String, Method> converters) {
        this.method = method;
        this.phrase = phrase;
        this.factory = factory;
        this.converters = converters;
        this.literals = NOT_LITERAL
                .splitAsStream(isRegex() ? "" : phrase)
                .filter(part -> !part.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toArray(String[]::new);
    }

    private boolean isRegex() {
        return phrase.startsWith("^") || phrase.endsWith("$");
    }

    /** Calls the method if the text is this phrase. */
    boolean runs(String text, StepObjects objects) {
        for (String literal : literals) {
            if (!text.contains(literal)) {
                return false;
            }
        }
        Compiled known = compiled;
        if (known == null) {
            compiled = known = compile();
        }
        Matcher match = known.pattern().matcher(text);
        if (!match.matches()) {
            return false;
        }
        Object[] values = new Object[known.arguments().size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = known.arguments().get(i).apply(match, objects);
        }
        call(method, values, objects);
        return true;
    }

    private Compiled compile() {
        Pattern pattern;
        // The factory's registry fills a cache as it is asked.
        synchronized (factory) {
            pattern = factory.createExpression(phrase).getRegexp();
        }
        method.setAccessible(true);
        Matcher names = PLACEHOLDER.matcher(isRegex() ? "" : phrase);
        List<BiFunction<Matcher, StepObjects, Object>> arguments = new ArrayList<>();
        int group = 1;
        for (Class<?> type : method.getParameterTypes()) {
            String name = names.find() ? names.group(1) : "";
            Method converter = converters.get(name);
            int inner = converter != null ? groupsOf(converter) : name.equals("string") ? GROUPS_IN_STRING : 0;
            arguments.add(converter != null ? converted(converter, group, inner) : plain(name, type, group));
            group += 1 + inner;
        }
        return new Compiled(pattern, arguments);
    }

    private static int groupsOf(Method converter) {
        return Pattern.compile(converter
                        .getAnnotation(io.cucumber.java.ParameterType.class)
                        .value())
                .matcher("")
                .groupCount();
    }

    /** A parameter type with groups of its own gets those, and any other gets all that it matched. */
    private static BiFunction<Matcher, StepObjects, Object> converted(Method converter, int group, int inner) {
        converter.setAccessible(true);
        return (match, objects) -> {
            Object[] parts = new String[Math.max(1, inner)];
            for (int i = 0; i < parts.length; i++) {
                parts[i] = match.group(inner == 0 ? group : group + 1 + i);
            }
            return call(converter, converter.isVarArgs() ? new Object[] {parts} : parts, objects);
        };
    }

    private BiFunction<Matcher, StepObjects, Object> plain(String name, Class<?> type, int group) {
        return (match, objects) -> {
            String text = match.group(group);
            if (type == String.class) {
                return name.equals("string")
                        ? text.substring(1, text.length() - 1)
                                .replace("\\\"", "\"")
                                .replace("\\'", "'")
                        : text;
            }
            if (type == int.class) {
                return Integer.valueOf(text);
            }
            if (type == long.class) {
                return Long.valueOf(text);
            }
            throw new IllegalStateException("a walk cannot give a " + type.getSimpleName() + " to '" + phrase + "'");
        };
    }

    private static Object call(Method method, Object[] arguments, StepObjects objects) {
        try {
            return method.invoke(objects.get(method.getDeclaringClass()), arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
