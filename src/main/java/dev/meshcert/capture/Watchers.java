package dev.meshcert.capture;

import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Watcher;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One watcher for each sender. When they outgrow a budget, those that have been silent longest are forgotten. */
final class Watchers {
    private final Map<Sender, Watcher> bySender = new LinkedHashMap<>(16, 0.75f, true);
    private final long budget;
    private long footprint;
    private long forgotten;

    /** The budget is in bytes. */
    Watchers(long budget) {
        this.budget = budget;
    }

    Supplier<Description> show(Sighting sighting, Findings findings) {
        Watcher watcher = bySender.get(sighting.sender());
        if (watcher == null) {
            watcher = sighting.eavesdropper().watcher();
            bySender.put(sighting.sender(), watcher);
        } else {
            footprint -= watcher.footprint();
        }
        Output.Transmission sent = new Output.Transmission(sighting.millis(), sighting.frame());
        Supplier<Description> description = watcher.overheard(sent, sighting.heard(), findings);
        footprint += watcher.footprint();
        while (footprint > budget) {
            Iterator<Watcher> quietestFirst = bySender.values().iterator();
            footprint -= quietestFirst.next().footprint();
            quietestFirst.remove();
            forgotten++;
        }
        return description;
    }

    /** How often a sender's past was given up. */
    long forgotten() {
        return forgotten;
    }
}
