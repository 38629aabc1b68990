package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import java.util.List;
import java.util.Optional;

/** Sends and reads the Link Quality TLV (sections 3 and 6.8). */
final class Advertiser {
    /** As many records with 64-bit addresses as fit one TLV. */
    private static final int MAX_ENTRIES = 25;

    private final Node node;
    private final Neighbours neighbours;
    private final Outbox outbox;
    private final RandomChoices choices;

    Advertiser(Node node, Neighbours neighbours, Outbox outbox, RandomChoices choices) {
        this.node = node;
        this.neighbours = neighbours;
        this.outbox = outbox;
        this.choices = choices;
    }

    void advertisePeriodically() {
        node.timers().after(choices.advertisementGap(node.timer(Names.ADVERTISEMENT)), () -> {
            List<Neighbour> present = neighbours.present();
            List<Neighbour> listed = present.subList(0, Math.min(MAX_ENTRIES, present.size()));
            outbox.send(Ipv6Address.ALL_NODES, advertisement(listed.size() == present.size(), listed));
            advertisePeriodically();
        });
    }

    void onLinkQuality(Datagram datagram, LinkQuality quality, Neighbour sender) {
        Optional<LinkQuality.Entry> aboutUs = quality.entryFor(node.linkLayerAddresses());
        // A complete list that leaves this node out says, implicitly, that it has no link.
        if (datagram.message().is(Command.ADVERTISEMENT) && (aboutUs.isPresent() || quality.complete())) {
            sender.setTransmitState(aboutUs.filter(LinkQuality.Entry::incoming).isPresent());
        }
        if (aboutUs.filter(LinkQuality.Entry::outgoing).isPresent() && !sender.receiveState()) {
            outbox.whenDue(datagram, () -> correct(datagram.source()));
        }
    }

    /** While the correction waited, the neighbour may have lost its entry, or have been given another. */
    private void correct(Ipv6Address address) {
        Neighbour present = neighbours.find(address).orElseGet(() -> new Neighbour(node, address));
        outbox.send(address, advertisement(false, List.of(present)));
    }

    private Message advertisement(boolean complete, List<Neighbour> listed) {
        LinkQuality quality = new LinkQuality(
                complete,
                LinkQuality.EUI64_SIZE,
                listed.stream().map(Neighbour::report).toList());
        return Message.of(Command.ADVERTISEMENT, node.shortAddress(), quality.toTlv());
    }
}
