package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.capture.select.Sender;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Watcher;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One watcher for each sender. When they outgrow a budget, those that have been silent longest are forgotten. */
final class SenderWatchers {
    /** Damage that spares all but one field is far rarer than one message in so many. */
    private static final int MESSAGES_PER_ACCIDENT = 100;

    private static final class Watched {
        final Watcher watcher;
        long messages;
        Map<String, Integer> suspicions = Map.of();

        Watched(Watcher watcher) {
            this.watcher = watcher;
        }
    }

    private final Map<Sender, Watched> bySender = new LinkedHashMap<>(16, 0.75f, true);
    private final long budget;
    private long footprint;
    private long forgotten;

    /** The budget is in bytes. */
    SenderWatchers(long budget) {
        this.budget = budget;
    }

    Supplier<Description> show(CapturedMessage captured, Findings findings) {
        Watched watched = bySender.get(captured.sender());
        if (watched == null) {
            watched = new Watched(captured.eavesdropper().watcher());
            bySender.put(captured.sender(), watched);
        } else {
            footprint -= watched.watcher.footprint();
        }
        watched.messages++;
        Watcher watcher = watched.watcher;
        Output.Transmission sent = new Output.Transmission(captured.millis(), captured.frame());
        Supplier<Description> description = watcher.overheard(sent, captured.heard(), findings);
        footprint += watcher.footprint();
        while (footprint > budget) {
            Iterator<Watched> quietestFirst = bySender.values().iterator();
            footprint -= quietestFirst.next().watcher.footprint();
            quietestFirst.remove();
            forgotten++;
        }
        return description;
    }

    /** Notes a breach that damage could explain. Returns whether the sender has too many for that. */
    boolean suspect(Sender sender, String requirement) {
        Watched watched = bySender.get(sender);
        if (watched == null) {
            return false;
        }
        watched.suspicions = watched.suspicions.isEmpty() ? new HashMap<>() : watched.suspicions;
        long count = watched.suspicions.merge(requirement, 1, Integer::sum);
        return count > 1 && count * MESSAGES_PER_ACCIDENT >= watched.messages;
    }

    /** Takes back one such breach, which was damage indeed. */
    void clear(Sender sender, String requirement) {
        Watched watched = bySender.get(sender);
        if (watched != null && watched.suspicions.containsKey(requirement)) {
            watched.suspicions.merge(requirement, -1, Integer::sum);
        }
    }

    /** How often a sender's past was given up. */
    long forgotten() {
        return forgotten;
    }
}
