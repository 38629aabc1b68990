package dev.meshcert.run;

import dev.meshcert.bench.Undecided;
import dev.meshcert.run.cucumber.RunningScenario;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scenario that Cucumber has begun, but that has no device to run on. */
public final class CancelledScenario implements RunningScenario {
    @Override
    public Map<Class<?>, Object> provided() {
        throw Undecided.inconclusive("there is no device");
    }

    @Override
    public void stepFinished(String keyword, String text, @Nullable Throwable error) {}

    @Override
    public void stepSkipped(String keyword, String text) {}

    @Override
    public void finish() {}
}
