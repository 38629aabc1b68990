package dev.meshcert.run.cucumber;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One scenario while it runs. */
public interface RunningScenario {
    /** The objects that step classes may take as constructor parameters. If it throws, the step that asked fails. */
    Map<Class<?>, Object> provided();

    /** A step ran, and threw the error if there is one. */
    void stepFinished(String keyword, String text, @Nullable Throwable error);

    /** A step did not run, because an earlier one ended the scenario. */
    void stepSkipped(String keyword, String text);

    void finish();
}
