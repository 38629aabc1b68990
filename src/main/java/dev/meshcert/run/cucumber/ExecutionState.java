package dev.meshcert.run.cucumber;

import dev.meshcert.catalog.Scenario;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One execution's state. Cucumber makes the plugin and the object factory by name, so this reaches them as the
 * thread's context class loader: there is no static, and concurrent executions stay apart.
 */
final class ExecutionState extends ClassLoader {
    private record Place(String resource, int line) {}

    private record Planned(Scenario scenario, Function<Scenario, RunningScenario> starter) {}

    private final Map<Place, Planned> planned = new HashMap<>();
    private final Map<String, String> texts = new HashMap<>();
    private @Nullable RunningScenario current;

    ExecutionState() {
        super(ExecutionState.class.getClassLoader());
    }

    static ExecutionState ofThisThread() {
        return (ExecutionState) Thread.currentThread().getContextClassLoader();
    }

    void plan(String resource, Scenario scenario, Function<Scenario, RunningScenario> starter) {
        texts.put(resource, scenario.file().text());
        planned.put(new Place(resource, scenario.line()), new Planned(scenario, starter));
    }

    String text(String resource) {
        return Objects.requireNonNull(texts.get(resource));
    }

    boolean isPlanned(String resource, int line) {
        return planned.containsKey(new Place(resource, line));
    }

    boolean isOver() {
        return planned.isEmpty() && current == null;
    }

    void begin(String resource, int line) {
        Planned next = planned.remove(new Place(resource, line));
        if (next == null) {
            throw new IllegalStateException("Cucumber ran " + resource + ":" + line + " unasked");
        }
        current = next.starter().apply(next.scenario());
    }

    RunningScenario current() {
        if (current == null) {
            throw new IllegalStateException("no scenario is running");
        }
        return current;
    }

    void finish() {
        current().finish();
        current = null;
    }
}
