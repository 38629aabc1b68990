package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The checks of section 8, which a message must pass before it may change anything. */
public class Inbox {
    private final Node node;
    private final Neighbours neighbours;
    private final List<Ipv6Address> ownAddresses;

    public Inbox(Node node, Neighbours neighbours) {
        this.node = node;
        this.neighbours = neighbours;
        ownAddresses = List.of(
                node.address(),
                Ipv6Address.ALL_NODES,
                Ipv6Address.ALL_ROUTERS,
                node.network().siteGroup());
    }

    /** Empty for a frame that is to be discarded. */
    public Optional<Datagram> admit(Frame frame) {
        Optional<Datagram> admitted = Datagram.open(frame, node.key())
                .filter(datagram -> ownAddresses.contains(datagram.destination()))
                .filter(this::hasLawfulPath)
                .filter(this::isSecuredAsAgreed)
                .filter(this::isFresh);
        admitted.ifPresent(this::remember);
        return admitted.filter(this::hasLawfulContent);
    }

    /** Only an Update to a wider address may have crossed a router. */
    protected boolean hasLawfulPath(Datagram datagram) {
        if (datagram.message().is(Command.UPDATE) && !datagram.staysOnLink()) {
            return true;
        }
        return datagram.envelope().hopLimit() == Network.HOP_LIMIT
                && datagram.source().isLinkLocalUnicast();
    }

    /** The sender names the level, so a forger would name one without a MIC if any level were taken. */
    protected boolean isSecuredAsAgreed(Datagram datagram) {
        AuxHeader header = datagram.header();
        return (header == null ? 0 : header.level()) == node.network().securityLevel();
    }

    protected boolean isFresh(Datagram datagram) {
        AuxHeader header = datagram.header();
        FrameCounter last = lastCounterOf(datagram.source());
        return header == null || last == null || isNewer(header.counter(), last);
    }

    protected @Nullable FrameCounter lastCounterOf(Ipv6Address source) {
        return neighbours.find(source).map(Neighbour::lastCounter).orElse(null);
    }

    protected boolean isNewer(FrameCounter counter, FrameCounter last) {
        return counter.isAbove(last);
    }

    protected void remember(Datagram datagram) {
        Neighbour sender = neighbours.heard(datagram.source());
        AuxHeader header = datagram.header();
        if (header != null) {
            sender.count(header.counter());
        }
    }

    protected boolean hasLawfulContent(Datagram datagram) {
        return !datagram.message().is(Command.UPDATE) || !datagram.message().hasOtherThanParameters();
    }
}
