package dev.meshcert.amp.stack;

import dev.meshcert.amp.AmpProtocol;
import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import java.util.List;

/** A reference node whose every frame the watcher judges. */
final class WatchedNode {
    static final WireFormat FORMAT = WireFormat.REVOKED_IS_A4;
    private static final Protocol AMP = new AmpProtocol();

    final SimulatedDevice device = new SimulatedDevice("amp", "test", "1", AMP.reference(Settings.defaults(AMP)));
    final Session session;
    private Address address = Address.UNSPECIFIED;

    WatchedNode(long seed) {
        Profile profile = new Profile(AMP, device.greeting(), Claims.NONE, Fields.NONE, 0);
        session = new Session(device, profile, AMP.watcher(profile), seed);
        session.factoryReset();
        session.respondWith(output -> {
            if (output instanceof Output.Event event && event.name().equals(Agent.ADDRESS)) {
                address = Agent.address(event.fields(), Agent.VALUE);
            }
        });
    }

    Address address() {
        return address;
    }

    /** Returns the messages that it sends in answer. */
    List<Message> give(int link, Message message) {
        return sentSince(session.inject("peer", new Frame(link, FORMAT.encode(message))));
    }

    List<Message> sentSince(Mark mark) {
        return session.since(mark).stream()
                .filter(Output.Transmission.class::isInstance)
                .map(output -> FORMAT.read(
                                ((Output.Transmission) output).frame().data())
                        .orElseThrow())
                .toList();
    }
}
