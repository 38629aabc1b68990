package dev.meshcert.model;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets its oldest entry when it is full, so that no device can make the model grow without bound. */
public final class RecentMap<K, V> extends LinkedHashMap<K, V> {
    private static final long serialVersionUID = 1L;

    private final int capacity;

    public RecentMap(int capacity) {
        this.capacity = capacity;
    }

    /** Like {@link #put}, and the entry counts as the newest. */
    public void renew(K key, V value) {
        remove(key);
        put(key, value);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
    }
}
