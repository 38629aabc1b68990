package dev.meshcert.run.cucumber;

import io.cucumber.core.backend.ObjectFactory;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Builds step classes afresh for each scenario, by constructor injection. */
public final class StepFactory implements ObjectFactory {
    private final Map<Class<?>, Object> instances = new HashMap<>();

    @Override
    public boolean addClass(Class<?> glueClass) {
        return true;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        instances.clear();
    }

    @Override
    public <T> T getInstance(Class<T> type) {
        if (instances.isEmpty()) {
            instances.putAll(Theatre.ofThisThread().current().provided());
        }
        Object instance = instances.get(type);
        if (instance == null) {
            instance = construct(type);
            instances.put(type, instance);
        }
        return type.cast(instance);
    }

    private Object construct(Class<?> type) {
        Constructor<?>[] constructors = type.getConstructors();
        if (constructors.length != 1) {
            throw new IllegalStateException(type.getName() + " needs exactly one public constructor");
        }
        try {
            return constructors[0].newInstance(Arrays.stream(constructors[0].getParameterTypes())
                    .map(this::getInstance)
                    .toArray());
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
