package dev.meshcert.run.cucumber;

import io.cucumber.core.backend.ObjectFactory;
import org.jspecify.annotations.Nullable;

/** Gives Cucumber fresh step objects for each scenario. */
public final class StepFactory implements ObjectFactory {
    private @Nullable StepObjects objects;

    @Override
    public boolean addClass(Class<?> glueClass) {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        objects = null;
    }

    @Override
    public <T> T getInstance(Class<T> type) {
        if (objects == null) {
            objects = new StepObjects(ExecutionState.ofThisThread().current().provided());
        }
        return objects.get(type);
    }
}
