package dev.meshcert.umesh.model;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/** A set whose members leave when they have not been touched for a while. */
final class RecentSet<K> {
    private final Map<K, Long> touched = new LinkedHashMap<>();
    private final LongSupplier clock;
    private final long lifetime;

    RecentSet(LongSupplier clock, long lifetime) {
        this.clock = clock;
        this.lifetime = lifetime;
    }

    void touch(K member) {
        touched.remove(member);
        touched.put(member, clock.getAsLong());
    }

    void remove(K member) {
        touched.remove(member);
    }

    boolean contains(K member) {
        return members().contains(member);
    }

    int size() {
        return members().size();
    }

    /** A live view, the oldest first. */
    Set<K> members() {
        long oldest = clock.getAsLong() - lifetime;
        for (Iterator<Long> times = touched.values().iterator(); times.hasNext() && times.next() < oldest; ) {
            times.remove();
        }
        return touched.keySet();
    }
}
