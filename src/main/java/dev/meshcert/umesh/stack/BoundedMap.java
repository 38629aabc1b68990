package dev.meshcert.umesh.stack;

import java.util.LinkedHashMap;
import java.util.Map;

/** A table that forgets its oldest entry when it is full. */
final class BoundedMap<K, V> extends LinkedHashMap<K, V> {
    static final int USUAL_CAPACITY = 256;
    private static final long serialVersionUID = 1L;

    private final int capacity;

    BoundedMap() {
        this(USUAL_CAPACITY);
    }

    BoundedMap(int capacity) {
        this.capacity = capacity;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
    }
}
