package dev.meshcert.run.cucumber;

import dev.meshcert.steps.StepObjects;
import io.cucumber.core.backend.ObjectFactory;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives Cucumber fresh step objects for each scenario. */
final class StepFactory implements ObjectFactory {
    private final Supplier<Map<Class<?>, Object>> provided;
    private @Nullable StepObjects objects;

    StepFactory(Supplier<Map<Class<?>, Object>> provided) {
        this.provided = provided;
    }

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
            objects = new StepObjects(provided.get());
        }
        return objects.get(type);
    }
}
