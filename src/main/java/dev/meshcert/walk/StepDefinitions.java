package dev.meshcert.walk;

import dev.meshcert.catalog.StepPhrases;
import dev.meshcert.run.cucumber.StepObjects;
import io.cucumber.cucumberexpressions.Argument;
import io.cucumber.cucumberexpressions.CaptureGroupTransformer;
import io.cucumber.cucumberexpressions.Expression;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import io.cucumber.cucumberexpressions.ParameterType;
import io.cucumber.cucumberexpressions.ParameterTypeRegistry;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** Runs a step's text through a package's own definitions, without the cost of a Cucumber scenario. */
@SuppressWarnings("ArrayRecordComponent") // Reflection takes arrays, and the records are never compared by value.
final class StepDefinitions {
    private static final Map<String, StepDefinitions> BY_PACKAGE = new ConcurrentHashMap<>();
    /** What an expression does not match to the letter: parameters, optional text, alternatives and escapes. */
    private static final Pattern NOT_LITERAL = Pattern.compile("\\S*[/\\\\]\\S*|\\{[^}]*}|\\([^)]*\\)");

    /** A parameter of the package's own type, which only a walk's step objects can convert. */
    private record Unconverted(Method converter, Object[] groups) {}

    /** Its literals rule out most texts, far more cheaply than its expression. */
    private record Definition(Method method, Type[] types, String phrase, List<String> literals) {
        boolean mayMatch(String text) {
            for (int i = 0; i < literals.size(); i++) {
                if (!text.contains(literals.get(i))) {
                    return false;
                }
            }
            return true;
        }
    }

    private final ExpressionFactory factory;
    private final List<Definition> all = new ArrayList<>();
    private final Map<String, Expression> expressions = new ConcurrentHashMap<>();
    /** Walks use few of the phrases, so those are tried first. */
    private final CopyOnWriteArrayList<Definition> used = new CopyOnWriteArrayList<>();

    private StepDefinitions(String stepsPackage) {
        ParameterTypeRegistry registry = new ParameterTypeRegistry(Locale.ENGLISH);
        StepPhrases.methods(List.of(stepsPackage)).forEach(method -> {
            for (io.cucumber.java.ParameterType type :
                    method.getAnnotationsByType(io.cucumber.java.ParameterType.class)) {
                CaptureGroupTransformer<Unconverted> later = groups -> new Unconverted(method, groups);
                registry.defineParameterType(new ParameterType<>(
                        type.name().isEmpty() ? method.getName() : type.name(),
                        type.value(),
                        Unconverted.class,
                        later));
            }
            StepPhrases.phrases(method)
                    .forEach(phrase -> all.add(
                            new Definition(method, method.getGenericParameterTypes(), phrase, literals(phrase))));
        });
        factory = new ExpressionFactory(registry);
    }

    static StepDefinitions of(String stepsPackage) {
        return BY_PACKAGE.computeIfAbsent(stepsPackage, StepDefinitions::new);
    }

    private static List<String> literals(String phrase) {
        return phrase.startsWith("^") || phrase.endsWith("$")
                ? List.of()
                : NOT_LITERAL
                        .splitAsStream(phrase)
                        .filter(part -> !part.isBlank())
                        .toList();
    }

    /** Throws what the step throws. */
    void run(String text, StepObjects objects) {
        for (Definition definition : used) {
            if (runs(definition, text, objects)) {
                return;
            }
        }
        for (Definition definition : all) {
            if (runs(definition, text, objects)) {
                used.addIfAbsent(definition);
                return;
            }
        }
        throw new IllegalStateException("a walk drew '" + text + "', which is no step");
    }

    private boolean runs(Definition definition, String text, StepObjects objects) {
        if (!definition.mayMatch(text)) {
            return false;
        }
        List<Argument<?>> arguments =
                expressions.computeIfAbsent(definition.phrase(), this::compile).match(text, definition.types());
        if (arguments == null) {
            return false;
        }
        Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            Object value = arguments.get(i).getValue();
            values[i] = value instanceof Unconverted own
                    ? call(
                            own.converter(),
                            own.converter().isVarArgs() ? new Object[] {own.groups()} : own.groups(),
                            objects)
                    : value;
        }
        call(definition.method(), values, objects);
        return true;
    }

    // The registry fills a cache as it is asked.
    private synchronized Expression compile(String phrase) {
        return factory.createExpression(phrase);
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
