package dev.meshcert.mle.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A message that a peer is about to send. It begins as an ordinary one, and {@link MessageClauses} change it. */
final class MessageBuilder {
    /** The 802.15.4 capability byte of a mains-powered router whose receiver stays on. */
    static final Tlv MODE = new Tlv(Tlv.MODE, Bytes.of(0x0e));

    private final Peers peers;
    private final Peer peer;
    private final ParameterValues values;
    private Datagram datagram;
    private boolean hasChosenParameters;
    private @Nullable Function<Datagram, Frame> forgery;

    MessageBuilder(Peers peers, ParameterValues values, Peer peer, Command command) {
        this.peers = peers;
        this.peer = peer;
        this.values = values;
        Ipv6Address destination = command == Command.ADVERTISEMENT ? Ipv6Address.ALL_NODES : peers.device();
        datagram = new Datagram(
                peers.network().envelope(peer.address(), destination),
                peers.network().header(peers.nextCounter()),
                new Message(command.code(), ordinaryTlvs(command)));
    }

    /** What section 9 suggests. */
    private List<Tlv> ordinaryTlvs(Command command) {
        if (command == Command.UPDATE) {
            return List.of(values.next(values.preferredId()).toTlv());
        }
        List<Tlv> tlvs = new ArrayList<>(List.of(new Tlv(Tlv.SOURCE_ADDRESS, peer.shortAddress())));
        if (command == Command.ADVERTISEMENT) {
            tlvs.add(new LinkQuality(false, LinkQuality.EUI64_SIZE, List.of()).toTlv());
            return tlvs;
        }
        if (command != Command.LINK_REJECT) {
            tlvs.addAll(List.of(MODE, Tlv.ofNumber(Tlv.LINK_FRAME_COUNTER, 4, 0)));
        }
        if (command != Command.LINK_REQUEST) {
            peers.challengeTo(peer).ifPresent(challenge -> tlvs.add(new Tlv(Tlv.RESPONSE, challenge)));
        }
        if (command == Command.LINK_REQUEST || command == Command.LINK_ACCEPT_AND_REQUEST) {
            tlvs.add(new Tlv(
                    Tlv.CHALLENGE, Bytes.random(peers.random(), peers.network().challengeLength())));
        }
        return tlvs;
    }

    ParameterValues values() {
        return values;
    }

    /** The first one takes the place of an ordinary Update's. */
    void addParameter(NetworkParameter parameter) {
        if (hasChosenParameters) {
            add(parameter.toTlv());
        } else {
            put(parameter.toTlv());
        }
        hasChosenParameters = true;
    }

    void add(Tlv tlv) {
        changeMessage(message -> message.with(tlv));
    }

    void changeEnvelope(UnaryOperator<Envelope> change) {
        datagram = datagram.with(change.apply(datagram.envelope()));
    }

    FrameCounter counter() {
        AuxHeader header = datagram.header();
        return header == null ? peers.nextCounter() : header.counter();
    }

    Peers peers() {
        return peers;
    }

    Peer peer() {
        return peer;
    }

    Message message() {
        return datagram.message();
    }

    void change(UnaryOperator<Datagram> change) {
        datagram = change.apply(datagram);
    }

    void changeMessage(UnaryOperator<Message> change) {
        datagram = datagram.with(change.apply(datagram.message()));
    }

    void changeHeader(UnaryOperator<AuxHeader> change) {
        Preconditions.requireSecurity(peers);
        datagram = datagram.withHeader(change.apply(Objects.requireNonNull(datagram.header())));
    }

    void put(Tlv tlv) {
        changeMessage(message -> message.replacing(tlv));
    }

    /** Makes the frame in a way that a lawful sender would not. */
    void forge(Function<Datagram, Frame> sealing) {
        Preconditions.requireAuthentication(peers);
        forgery = sealing;
    }

    SentMessage send() {
        Frame frame = forgery == null ? datagram.seal(peers.key()) : forgery.apply(datagram);
        return peers.send(peer, datagram, frame, forgery != null);
    }
}
