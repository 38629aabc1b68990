package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.fuzz.AmpMessages;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.FuzzState;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The fuzzer's neighbours on links 0 to 2. The probe has link 3 to itself, so that no move can spoil it. */
public final class AmpConversation implements Conversation {
    private static final List<String> ROUTES = List.of("link-0", "link-1", "link-2");

    /** Link 1's also stands in for the address that the device gives the neighbour there. */
    private static final List<Address> ADDRESSES =
            IntStream.range(0, ROUTES.size()).mapToObj(Peer::usualAddress).toList();

    private final Session session;
    private final Peers peers;
    private final DeviceStarter starter;
    private final AcquisitionSteps acquisition;
    private final Peer parent;
    private final Peer child;
    private final Peer third;
    private final Peer prober;

    private AmpConversation(Session session, Fields thirdLink) {
        this.session = session;
        this.peers = new Peers(session);
        PeerReplies replies = new PeerReplies(peers);
        Expectations expectations = new Expectations(peers);
        this.starter = new DeviceStarter(peers, replies, expectations);
        this.acquisition = new AcquisitionSteps(peers, starter, replies, expectations);
        this.parent = peers.add("A", Fields.NONE);
        this.child = peers.add("B", Fields.NONE);
        this.third = peers.add("C", thirdLink);
        this.prober = peers.add("probe", Fields.NONE);
        parent.takeAddress(ADDRESSES.get(parent.link));
        third.takeAddress(ADDRESSES.get(third.link));
    }

    public static List<FuzzState> states() {
        return List.of(
                state("unaddressed", Fields.NONE, AmpConversation::ask),
                state("acquiring", Fields.NONE, AmpConversation::acceptOffer),
                state("parent", Fields.NONE, AmpConversation::adoptChild),
                state("discovering", Fields.NONE, AmpConversation::discover),
                state("gateway", Fields.of(Agent.GATEWAY, true), AmpConversation::openGateway));
    }

    private static FuzzState state(String name, Fields thirdLink, Consumer<AmpConversation> opening) {
        return new FuzzState(name, session -> {
            AmpConversation conversation = new AmpConversation(session, thirdLink);
            opening.accept(conversation);
            conversation.peers.all().forEach(peer -> peer.silent = true);
            return conversation;
        });
    }

    private void ask() {
        peers.all().forEach(peer -> peer.silent = true);
        starter.startIfStopped();
        expect("a request for an address", peers.mark(), starter.firstRequestTime(), Message::isRequest);
    }

    private void acceptOffer() {
        parent.withholds = true;
        parent.offer = List.of(AmpMessages.POOL);
        starter.startIfStopped();
        expect(
                "POOL_ACCEPTED",
                peers.mark(),
                2 * starter.roundTime(),
                message -> message.is(MessageType.POOL_ACCEPTED));
    }

    private void join() {
        acquisition.joinedWith(parent, List.of(AmpMessages.POOL));
    }

    private void adoptChild() {
        join();
        Address device = AmpMessages.POOL.start();
        Mark asked = peers.send(child, request());
        expect("an offer", asked, peers.reply(), message -> !message.pools().isEmpty());
        Mark accepted = peers.send(child, new Message.Signal(MessageType.POOL_ACCEPTED, Address.UNSPECIFIED, device));
        Message assigned = expect(
                "POOL_ASSIGNED",
                accepted,
                peers.reply(),
                message -> message.is(MessageType.POOL_ASSIGNED)
                        && !message.pools().isEmpty());
        child.takeAddress(assigned.pools().get(0).start());
    }

    private void discover() {
        require(Terms.ROUTING);
        session.profile().require(Agent.SEND);
        adoptChild();
        Mark asked = session.act(
                Agent.SEND,
                Fields.of(Agent.DESTINATION, AmpMessages.SOUGHT.hex())
                        .with(Agent.DATA, "00")
                        .with(Agent.ACK, true));
        expect("a ROUTE_DISCOVERY", asked, peers.reply(), message -> message.is(MessageType.ROUTE_DISCOVERY));
    }

    private void openGateway() {
        require(Terms.GATEWAY);
        session.profile().require(Controls.LINK);
        join();
    }

    private void require(String capability) {
        if (!session.profile().has(capability)) {
            throw Undecided.notApplicable("the device does not declare '" + capability + "'");
        }
    }

    private Message expect(String what, Mark mark, long window, Predicate<Message> wanted) {
        return session.await(
                        mark,
                        window,
                        output -> peers.heard
                                .of(output)
                                .map(HeardMessage::message)
                                .filter(wanted))
                .orElseThrow(() -> new Unmet(what, "none"));
    }

    private static Message request() {
        return new Message.Signal(MessageType.HELLO, Address.UNSPECIFIED, Address.UNSPECIFIED);
    }

    @Override
    public List<String> routes() {
        return ROUTES;
    }

    @Override
    public Letter draw(Dice dice) {
        int link = dice.below(ROUTES.size());
        Message message = new AmpMessages(dice, ADDRESSES).from(ADDRESSES.get(link));
        // These can cost the device its address, and with that the state that it was brought into.
        boolean orphans =
                link == parent.link && (message.is(MessageType.GOODBYE) || message.is(MessageType.POOL_REVOKED));
        return orphans && !dice.oneIn(5) ? draw(dice) : new Letter(ROUTES.get(link), peers.format.encode(message));
    }

    @Override
    public void send(Letter letter) {
        Bytes data = child.hasAddress()
                ? letter.bytes().replace(bytes(ADDRESSES.get(child.link)), bytes(child.address()))
                : letter.bytes();
        session.apply(new Input.Receive(new Frame(ROUTES.indexOf(letter.route()), data)));
    }

    private static Bytes bytes(Address address) {
        return Bytes.fromHex(address.hex());
    }

    @Override
    public List<Integer> links() {
        return session.profile().can(Controls.LINK) ? List.of(parent.link, child.link, third.link) : List.of();
    }

    @Override
    public void flap(int link) {
        session.link(link, false, Fields.NONE);
        session.link(link, true, peers.on(link).orElseThrow().linkOptions);
    }

    /** A device without an address need not answer a request, but then it asks, and takes the offer that it gets. */
    @Override
    public boolean answersProbe() {
        Mark asked = peers.answer(prober, request());
        if (hears(asked, peers.reply(), MessageType.POOL_ADVERTISEMENT)) {
            return true;
        }
        prober.silent = false;
        prober.offer = List.of(AmpMessages.POOL);
        return hears(asked, 2 * starter.roundTime(), MessageType.POOL_ACCEPTED);
    }

    private boolean hears(Mark mark, long window, MessageType type) {
        return session.await(
                        mark,
                        window,
                        output -> peers.heard
                                .of(output)
                                .filter(heard -> heard.link() == prober.link
                                        && heard.message().is(type)))
                .isPresent();
    }
}
