package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.fuzz.MleMessages;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.FuzzState;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The fuzzer's neighbours: A and B hold the key, and the stranger's bytes go out as they are. */
public final class MleConversation implements Conversation {
    private static final String A = "a";
    private static final String A_TO_ALL = "a-to-all";
    private static final String B = "b";
    private static final String RAW = "raw";

    private final Session session;
    private final Peers peers;
    private final Network network;
    private final Exchanges exchanges;
    private final Peer first;
    private final Peer second;
    private final Peer stranger;

    private MleConversation(Session session) {
        this.session = session;
        this.peers = new Peers(session);
        this.network = peers.network();
        this.exchanges = new Exchanges(peers, new ParameterValues(peers));
        this.first = peers.peer("A");
        this.second = peers.peer("B");
        this.stranger = peers.peer("stranger");
    }

    public static List<FuzzState> states() {
        return List.of(
                new FuzzState("fresh", MleConversation::new),
                state("challenging", opened -> opened.exchanges.challenge(opened.first)),
                state("linked", opened -> opened.exchanges.link(opened.first, "")));
    }

    private static FuzzState state(String name, Consumer<MleConversation> opening) {
        return new FuzzState(name, session -> {
            MleConversation conversation = new MleConversation(session);
            opening.accept(conversation);
            return conversation;
        });
    }

    @Override
    public List<String> routes() {
        return List.of(A, A_TO_ALL, B, RAW);
    }

    @Override
    public Letter draw(Dice dice) {
        Message message = new MleMessages(dice, network).next();
        String route = dice.oneIn(3) ? A : dice.pick(routes());
        if (!route.equals(RAW)) {
            return new Letter(route, message.encode());
        }
        // Once it is sealed, nothing could keep an Update from retuning a bare device.
        Message carried = message.is(Command.UPDATE) ? message.without(Tlv.NETWORK_PARAMETER) : message;
        AuxHeader header = dice.oneIn(4)
                ? new AuxHeader(
                        1 + dice.below(7),
                        new FrameCounter(dice.below(4)),
                        dice.bytes(dice.pick(AuxHeader.KEY_IDENTIFIER_LENGTHS)))
                : network.header(peers.nextCounter());
        Datagram datagram = new Datagram(
                network.envelope(stranger.address(), peers.device()), dice.oneIn(6) ? null : header, carried);
        return new Letter(RAW, datagram.seal(peers.key()).data());
    }

    @Override
    public void send(Letter letter) {
        if (letter.route().equals(RAW)) {
            session.inject(
                    stranger.name(),
                    new Frame(0, letter.bytes(), network.envelope(stranger.address(), peers.device())));
            return;
        }
        Peer peer = letter.route().equals(B) ? second : first;
        Ipv6Address destination = letter.route().equals(A_TO_ALL) ? Ipv6Address.ALL_NODES : peers.device();
        Bytes body = filledIn(letter.bytes(), peer);
        if (!session.profile().can(Controls.CONFIGURE) && mayRetune(body)) {
            throw new UnsupportedException("a bare device would leave its channel or PAN");
        }
        AuxHeader header = network.header(peers.takeCounter());
        Packet packet = header == null
                ? new Packet.Plain(body)
                : Packet.Secured.seal(body, header, peers.key(), peer.address(), destination);
        session.inject(peer.name(), new Frame(0, packet.encode(), network.envelope(peer.address(), destination)));
    }

    private Bytes filledIn(Bytes body, Peer sender) {
        Bytes addressed = body.replace(
                MleMessages.DEVICE, LinkQuality.addressOf(peers.device().eui64()));
        Bytes standIn = encoded(MleMessages.RESPONSE);
        if (addressed.indexOf(standIn) < 0) {
            return addressed;
        }
        return peers.challengeTo(sender)
                .map(challenge -> addressed.replace(standIn, encoded(new Tlv(Tlv.RESPONSE, challenge))))
                .orElse(addressed);
    }

    private static Bytes encoded(Tlv tlv) {
        return Bytes.of(tlv.type(), tlv.value().length()).concat(tlv.value());
    }

    /** Whether any parser, however it loses its place, could find a new channel or PAN id in the body. */
    private static boolean mayRetune(Bytes body) {
        return IntStream.range(1, body.length() - 2)
                .anyMatch(at -> body.at(at) == Tlv.NETWORK_PARAMETER && body.at(at + 2) <= NetworkParameter.PAN_ID);
    }

    /** The others leave first, since a device that has no room may ignore a request. */
    @Override
    public boolean answersProbe() {
        exchanges.sendAside(second, Command.LINK_REJECT, "");
        exchanges.sendAside(stranger, Command.LINK_REJECT, "");
        SentMessage request = exchanges.sendAside(first, Command.LINK_REQUEST, "");
        return peers.heard
                .await(request.mark(), peers.answerWindow(), heard -> exchanges.answers(heard, request))
                .isPresent();
    }
}
