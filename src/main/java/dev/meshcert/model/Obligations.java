package dev.meshcert.model;

import dev.meshcert.protocol.Findings;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The open duties of one mechanism, each with a deadline.
 *
 * @param <K> what tells one duty from another, such as the tag of the stimulus that began it
 */
public final class Obligations<K> {
    private record Duty(long due, String requirement, Supplier<String> expected) {}

    private final Map<K, Duty> open = new LinkedHashMap<>();
    /** No open duty is due before this, so most calls of {@link #judge} look at none. */
    private long earliest = Long.MAX_VALUE;

    /** Opens a duty, or replaces the one with that key. The deadline itself is still in time. */
    public void owe(K key, long due, String requirement, Supplier<String> expected) {
        open.put(key, new Duty(due, requirement, expected));
        earliest = Math.min(earliest, due);
    }

    public boolean isOwed(K key) {
        return open.containsKey(key);
    }

    /** Closes a duty as done, and tells whether it was open. */
    public boolean meet(K key, Findings findings) {
        Duty duty = open.remove(key);
        if (duty != null) {
            findings.held(duty.requirement());
        }
        return duty != null;
    }

    /** Closes a duty without a judgement, since the device now has a lawful reason not to do it. */
    public void waive(K key) {
        open.remove(key);
    }

    public void waiveIf(Predicate<K> test) {
        open.keySet().removeIf(test);
    }

    /** Reports and closes each duty that was due before now. */
    public void judge(long now, Findings findings) {
        if (now <= earliest) {
            return;
        }
        earliest = Long.MAX_VALUE;
        for (Iterator<Duty> duties = open.values().iterator(); duties.hasNext(); ) {
            Duty duty = duties.next();
            if (duty.due() < now) {
                duties.remove();
                findings.broken(duty.requirement(), duty.expected().get(), "none in time");
            } else {
                earliest = Math.min(earliest, duty.due());
            }
        }
    }

    /** {@link Long#MIN_VALUE} if nothing is owed. */
    public long lastDeadline() {
        return open.values().stream().mapToLong(Duty::due).max().orElse(Long.MIN_VALUE);
    }
}
