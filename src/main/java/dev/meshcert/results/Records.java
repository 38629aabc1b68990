package dev.meshcert.results;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks the records of this package by reflection, so that neither storing nor redacting can forget a component. */
public final class Records {
    private static final ClassValue<List<RecordComponent>> COMPONENTS = new ClassValue<>() {
        @Override
        protected List<RecordComponent> computeValue(Class<?> type) {
            List<RecordComponent> components = List.of(type.getRecordComponents());
            // This spares each of a million calls its access check.
            components.forEach(component -> component.getAccessor().setAccessible(true));
            return components;
        }
    };
    private static final ClassValue<Constructor<?>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            try {
                return type.getDeclaredConstructor(Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new));
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private Records() {}

    public static List<RecordComponent> components(Record record) {
        return COMPONENTS.get(record.getClass());
    }

    public static @Nullable Object value(Record record, RecordComponent component) {
        try {
            return component.getAccessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The name of a component, at any depth, that is null although it may not be. */
    public static Optional<String> missing(Record record) {
        for (RecordComponent component : components(record)) {
            Object value = value(record, component);
            if (value == null && !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                return Optional.of(component.getName());
            }
            for (Object item : value instanceof List<?> list ? list : Collections.singleton(value)) {
                Optional<String> found = item instanceof Record inner ? missing(inner) : Optional.empty();
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /** A deep copy in which every string, the names in maps included, has gone through the edit. */
    public static <T extends Record> T editText(T record, Class<T> type, UnaryOperator<String> edit) {
        return type.cast(copy(record, edit));
    }

    private static Object copy(Object value, UnaryOperator<String> edit) {
        if (value instanceof String text) {
            return edit.apply(text);
        }
        if (value instanceof List<?> list) {
            return list.stream().map(item -> copy(item, edit)).toList();
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> copied = new LinkedHashMap<>();
            map.forEach((name, item) -> copied.put(copy(name, edit), copy(item, edit)));
            return copied;
        }
        return value instanceof Record record ? copyRecord(record, edit) : value;
    }

    private static Object copyRecord(Record record, UnaryOperator<String> edit) {
        List<RecordComponent> components = components(record);
        @Nullable Object[] values = new Object[components.size()];
        for (int i = 0; i < values.length; i++) {
            Object value = value(record, components.get(i));
            values[i] = value == null ? null : copy(value, edit);
        }
        try {
            return CONSTRUCTORS.get(record.getClass()).newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
