package dev.meshcert.catalog;

import io.cucumber.java.en.And;
import io.cucumber.java.en.But;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The phrases that some packages of steps give to scenarios. */
public final class StepPhrases {
    private StepPhrases() {}

    /** As Cucumber expressions, sorted. Each serves under any keyword. */
    public static List<String> of(List<String> packages) {
        return methods(packages).flatMap(StepPhrases::phrases).sorted().toList();
    }

    /** Those that were released, and that no bundled feature uses any more. */
    public static List<String> keptForCompatibility(List<String> packages) {
        return methods(packages)
                .filter(method -> method.isAnnotationPresent(Deprecated.class))
                .flatMap(StepPhrases::phrases)
                .sorted()
                .toList();
    }

    /** Their own {@code {placeholders}}, each with the pattern that it matches. */
    public static List<String> parameterTypes(List<String> packages) {
        return methods(packages)
                .flatMap(method -> Arrays.stream(method.getAnnotationsByType(io.cucumber.java.ParameterType.class))
                        .map(type -> "{" + (type.name().isEmpty() ? method.getName() : type.name()) + "} is "
                                + type.value()))
                .sorted()
                .toList();
    }

    public static Stream<Method> methods(List<String> packages) {
        return packages.stream()
                .flatMap(name -> Resources.list(name.replace('.', '/'), ".class").stream())
                .map(file -> load(file.substring(0, file.lastIndexOf('.')).replace('/', '.')))
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()));
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name, false, StepPhrases.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Stream<String> phrases(Method method) {
        return Stream.of(
                        Arrays.stream(method.getAnnotationsByType(Given.class)).map(Given::value),
                        Arrays.stream(method.getAnnotationsByType(When.class)).map(When::value),
                        Arrays.stream(method.getAnnotationsByType(Then.class)).map(Then::value),
                        Arrays.stream(method.getAnnotationsByType(And.class)).map(And::value),
                        Arrays.stream(method.getAnnotationsByType(But.class)).map(But::value))
                .flatMap(found -> found);
    }
}
