package dev.meshcert.walk;

import dev.meshcert.catalog.StepPhrases;
import dev.meshcert.steps.StepObjects;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import io.cucumber.cucumberexpressions.ParameterType;
import io.cucumber.cucumberexpressions.ParameterTypeRegistry;
import io.cucumber.cucumberexpressions.Transformer;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Runs a step's text through a package's own definitions, without the cost of a Cucumber scenario. */
final class StepDefinitions {
    private static final Map<String, StepDefinitions> BY_PACKAGE = new ConcurrentHashMap<>();

    private final List<StepDefinition> all = new ArrayList<>();

    /** Walks use few of the phrases, so those are tried first. */
    private final CopyOnWriteArrayList<StepDefinition> used = new CopyOnWriteArrayList<>();

    private StepDefinitions(String stepsPackage) {
        ParameterTypeRegistry registry = new ParameterTypeRegistry(Locale.ENGLISH);
        ExpressionFactory factory = new ExpressionFactory(registry);
        Map<String, Method> converters = new HashMap<>();
        Transformer<String> unchanged = text -> text;
        StepPhrases.methods(List.of(stepsPackage)).forEach(method -> {
            for (io.cucumber.java.ParameterType type :
                    method.getAnnotationsByType(io.cucumber.java.ParameterType.class)) {
                String name = type.name().isEmpty() ? method.getName() : type.name();
                registry.defineParameterType(new ParameterType<>(name, type.value(), String.class, unchanged));
                converters.put(name, method);
            }
            StepPhrases.phrases(method)
                    .forEach(phrase -> all.add(new StepDefinition(method, phrase, factory, converters)));
        });
    }

    static StepDefinitions of(String stepsPackage) {
        return BY_PACKAGE.computeIfAbsent(stepsPackage, StepDefinitions::new);
    }

    /** Throws what the step throws. */
    void run(String text, StepObjects objects) {
        for (StepDefinition definition : used) {
            if (definition.runs(text, objects)) {
                return;
            }
        }
        for (StepDefinition definition : all) {
            if (definition.runs(text, objects)) {
                used.addIfAbsent(definition);
                return;
            }
        }
        throw new IllegalStateException("a walk drew '" + text + "', which is no step");
    }
}
