package dev.meshcert.connection;

import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Profile;
import java.util.ArrayList;
import java.util.List;

/** Provokes the optional features that a device does not declare. */
final class Prober {
    private static final int LOG_LINES = 20;

    private final RecoveringConnection connection;
    private final List<String> log = new ArrayList<>();

    Prober(RecoveringConnection connection) {
        this.connection = connection;
    }

    void probe(long seed) {
        for (CapabilityProbe probe : connection.protocol().orElseThrow().probes()) {
            Profile known = connection.profile().orElseThrow();
            if (probe.capabilities().isEmpty() || !probe.capabilities().stream().allMatch(known::has)) {
                connection.device().ifPresent(open -> play(probe, open, seed));
            }
        }
    }

    private void play(CapabilityProbe probe, Device open, long seed) {
        TimedSession timed = connection.begin(open, seed);
        Session session = timed.session();
        try {
            try {
                session.factoryReset();
                probe.stimulus().accept(session);
            } catch (Unmet | Undecided | UnsupportedException | RefusedException | BadFieldException e) {
                // Nothing more shows, and the scenarios meet the same obstacle if it matters.
            }
            session.tidyUps().forEach(Runnable::run);
        } catch (DeviceException e) {
            if (connection.troubled("the probe for optional features", e, timed.device())) {
                play(probe, open, seed);
            }
        }
        connection.observe(session.observations());
        for (Moment moment : session.history()) {
            if (moment instanceof Moment.Heard heard
                    && heard.output() instanceof Output.Log line
                    && log.size() < LOG_LINES) {
                log.add(line.text());
            }
        }
    }

    /** Hands over the start of what the device logged, which no trace has shown: its boot, mostly. */
    List<String> takeLog() {
        List<String> lines = List.copyOf(log);
        log.clear();
        return lines;
    }
}
