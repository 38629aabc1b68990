package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Each packet that layer 2 lets in is delivered once and unchanged, and nothing else is. */
final class DeliveryRules {
    private final NodeState node;
    private final AcceptanceRules acceptance;
    private final RecentSet<Arrival> welcome;
    private final RecentSet<Arrival> refused;
    private final RecentSet<Delivery> made;

    private record Delivery(Tid stid, int l3, Bytes data) {
        static Delivery of(Packet packet) {
            return new Delivery(packet.header().stid(), packet.header().l3(), packet.payload());
        }

        boolean isOf(Arrival arrival) {
            return arrival.content != null && equals(of(arrival.content));
        }

        @Override
        public String toString() {
            return "deliver stid=" + stid + " l3=" + l3 + " data=" + data;
        }
    }

    DeliveryRules(NodeState node, AcceptanceRules acceptance) {
        this.node = node;
        this.acceptance = acceptance;
        this.welcome = node.timing.recentSet(node.timing.memory());
        this.refused = node.timing.recentSet(node.timing.memory());
        this.made = node.timing.recentSet(node.timing.memory());
    }

    void arrived(Arrival arrival) {
        Packet packet = arrival.content;
        if (packet == null || arrival.ruling.isForbidden()) {
            refused.touch(arrival);
            node.duties.expect(arrival, arrival.ruling, () -> "");
        } else if (packet.header().l3() != node.uorpL3) {
            welcome.touch(arrival);
            node.duties.expect(
                    arrival,
                    arrival.ruling,
                    () -> Delivery.of(packet) + " for a packet in mode "
                            + packet.header().mode() + " which " + arrival.ruling.reason());
        } else if (!node.routes) {
            // It may route without saying so.
            welcome.touch(arrival);
        }
    }

    void delivered(Fields event, Findings findings) {
        Delivery delivery = new Delivery(
                Formats.tid(event, Field.STID), event.integer(Field.L3, 0, Control.MAX_L3), event.bytes(Field.DATA));
        List<Arrival> matches = new ArrayList<>(1);
        for (Arrival arrival : welcome.members()) {
            if (delivery.isOf(arrival)) {
                matches.add(node.duties.isOwed(arrival) ? 0 : matches.size(), arrival);
            }
        }
        if (!matches.isEmpty()) {
            settle(matches.get(0), matches.size() == 1, findings);
        } else if (!node.routes || delivery.l3() != node.uorpL3) {
            blame(delivery, findings);
        }
        made.touch(delivery);
    }

    private void settle(Arrival arrival, boolean beyondDoubt, Findings findings) {
        welcome.remove(arrival);
        node.duties.done(arrival, findings);
        if (beyondDoubt) {
            arrival.taken();
            showsFeatures(arrival, findings);
        }
    }

    private void showsFeatures(Arrival arrival, Findings findings) {
        Packet packet = arrival.dissection.packet();
        if (packet != null && !packet.payload().isEmpty()) {
            findings.used(Terms.capability(packet.header().mode()));
            if (packet.header().mode().family() == Mode.Family.CHACHA) {
                findings.held(RuleIds.PLAINTEXT);
            }
        }
    }

    /** Finds the packet that a wrong delivery most likely came from. */
    private void blame(Delivery delivery, Findings findings) {
        Optional<Arrival> exact = refused.members().stream()
                .filter(delivery::isOf)
                .max(Comparator.comparing(arrival -> arrival.ruling.isPossible()));
        Optional<Arrival> cause = exact.or(() -> made.contains(delivery) ? Optional.empty() : nearest(delivery));
        if (cause.isEmpty()) {
            findings.broken(
                    made.contains(delivery) ? RuleIds.REPLAY : RuleIds.UNICAST,
                    "one delivery for each packet that came",
                    delivery.toString());
            return;
        }
        Arrival arrival = cause.get();
        refused.remove(arrival);
        welcome.remove(arrival);
        node.duties.waive(arrival);
        if (arrival.ruling.isForbidden()) {
            AllowedReaction ruling = acceptance.explain(arrival);
            arrival.taken();
            showsFeatures(arrival, findings);
            if (ruling.isForbidden()) {
                findings.broken(
                        ruling.requirement(), "no delivery of a packet which " + ruling.reason(), delivery.toString());
            }
        } else if (arrival.content != null
                && !mayFitByChance(arrival, arrival.content.header().mode())) {
            findings.broken(
                    misread(arrival.content, delivery),
                    Delivery.of(arrival.content).toString(),
                    delivery.toString());
        }
    }

    /** A device that may have another key or counter reads noise when a short tag happens to fit that. */
    private static boolean mayFitByChance(Arrival arrival, Mode mode) {
        return mode.keyed() && mode.checkSize() <= 2 && !arrival.ruling.isCertain();
    }

    private Optional<Arrival> nearest(Delivery delivery) {
        return Stream.concat(refused.members().stream(), welcome.members().stream())
                .reduce((best, next) -> likeness(next, delivery) >= likeness(best, delivery) ? next : best);
    }

    private static int likeness(Arrival arrival, Delivery delivery) {
        Packet content = arrival.content;
        SealedPacket sealed = arrival.dissection.sealed();
        Bytes data = delivery.data();
        int sameData = 0;
        if (data.length() > 1 && arrival.dissection.frame().indexOf(data) >= 0) {
            sameData = 16;
        } else if (content != null && content.payload().length() == data.length()) {
            sameData = content.payload().equals(data) ? 16 : 2;
        }
        if (sealed == null) {
            // Less than a packet that agrees in sender, protocol and size.
            return sameData + (arrival.ruling.isPossible() ? 7 : 3);
        }
        return sameData
                + (sealed.header().stid().equals(delivery.stid()) ? 4 : 0)
                + (sealed.header().l3() == delivery.l3() ? 2 : 0);
    }

    private static String misread(Packet packet, Delivery delivery) {
        if (packet.header().l3() != delivery.l3()) {
            return RuleIds.CONTROL;
        }
        if (!packet.header().stid().equals(delivery.stid())) {
            return RuleIds.TID_FORMAT;
        }
        return switch (packet.header().mode().family()) {
            case CHACHA -> RuleIds.PLAINTEXT;
            case AES -> RuleIds.AES_CHOICE;
            case NONE, CRC -> RuleIds.DATA_SIZE;
        };
    }
}
