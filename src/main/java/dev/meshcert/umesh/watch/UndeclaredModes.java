package dev.meshcert.umesh.watch;

import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Packet;
import java.util.ArrayDeque;
import java.util.Deque;

/** Notices when a device delivers a packet that came in a mode which it does not declare. */
final class UndeclaredModes {
    private static final int REMEMBERED = 8;

    private final Profile profile;
    private final Deque<Packet> offered = new ArrayDeque<>();

    UndeclaredModes(Profile profile) {
        this.profile = profile;
    }

    void received(Packet packet) {
        // A delivery is known by its data, so the same data in a declared mode leaves doubt.
        offered.removeIf(earlier -> earlier.payload().equals(packet.payload()));
        if (!packet.payload().isEmpty()
                && !profile.has(Terms.capability(packet.header().mode()))) {
            offered.addLast(packet);
        }
        if (offered.size() > REMEMBERED) {
            offered.removeFirst();
        }
    }

    void reported(Output.Event event, Findings findings) {
        String data = event.name().equals(Events.DELIVER)
                ? event.fields().find(Field.DATA).orElse("")
                : "";
        offered.stream()
                .filter(packet -> packet.payload().hex().equalsIgnoreCase(data))
                .forEach(
                        packet -> findings.used(Terms.capability(packet.header().mode())));
    }
}
