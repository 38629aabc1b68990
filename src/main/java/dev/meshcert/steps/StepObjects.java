package dev.meshcert.steps;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The step objects of one scenario or walk, each built once by constructor injection. */
public final class StepObjects {
    private final Map<Class<?>, Object> instances;

    public StepObjects(Map<Class<?>, Object> provided) {
        this.instances = new HashMap<>(provided);
    }

    public <T> T get(Class<T> type) {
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
                    .map(this::get)
                    .toArray());
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
