package dev.meshcert.interop.medium;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides who gets a frame. */
public enum FrameRecipients {
    /** Each link has a number, one neighbour and a state that the device is told. */
    POINT_TO_POINT {
        @Override
        List<FrameDelivery> carry(Station sender, Frame frame, long time) {
            int link = frame.link();
            return link >= 0
                            && link < sender.wires.size()
                            && sender.wires.get(link).isUp()
                    ? List.of(FrameDelivery.over(sender.wires.get(link), time))
                    : List.of();
        }
    },

    /** Link 0 reaches every neighbour. IPv6 unicasts are filtered by address, and wide multicasts are relayed. */
    SHARED {
        @Override
        List<FrameDelivery> carry(Station sender, Frame frame, long time) {
            Envelope envelope = frame.envelope();
            Ipv6Address destination = envelope == null ? Ipv6Address.ALL_NODES : envelope.destination();
            if (frame.link() != 0) {
                return List.of();
            }
            if (destination.isMulticast() && !destination.isLinkLocalMulticast()) {
                return flood(sender, time);
            }
            return sender.wires.stream()
                    .filter(wire -> wire.isUp() && hears(wire.to(), destination))
                    .map(wire -> FrameDelivery.over(wire, time))
                    .toList();
        }
    };

    abstract List<FrameDelivery> carry(Station sender, Frame frame, long time);

    private static boolean hears(Station station, Ipv6Address destination) {
        return destination.isMulticast() || (station.address != null && station.address.eui64() == destination.eui64());
    }

    /** Relays below IP, as a mesh-under link layer does: each station gets one copy, with its hop limit untouched. */
    private static List<FrameDelivery> flood(Station sender, long time) {
        List<FrameDelivery> passages = new ArrayList<>();
        Set<Station> reached = new HashSet<>(Set.of(sender));
        relay(sender, time, reached, passages);
        for (int i = 0; i < passages.size(); i++) {
            FrameDelivery passage = passages.get(i);
            if (!passage.lost()) {
                relay(passage.wire().to(), passage.arrival(), reached, passages);
            }
        }
        return passages;
    }

    private static void relay(Station station, long time, Set<Station> reached, List<FrameDelivery> passages) {
        for (OneWayLink wire : station.wires) {
            if (wire.isUp() && !reached.contains(wire.to())) {
                FrameDelivery passage = FrameDelivery.over(wire, time);
                passages.add(passage);
                if (!passage.lost()) {
                    reached.add(wire.to());
                }
            }
        }
    }
}
