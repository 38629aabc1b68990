package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.model.MleModel;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import dev.meshcert.steps.HeardMessages;
import dev.meshcert.text.Durations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The device and the peers around it, for one scenario. The device starts when a step first needs it. */
public final class Peers {
    /** In milliseconds. */
    private static final long SELDOM = 5000;

    private final Session session;
    private final Profile profile;
    private final Network network;
    private final RandomGenerator random;
    private final Map<String, Peer> byName = new LinkedHashMap<>();
    final HeardMessages<HeardMessage> heard;
    private final List<SentMessage> sent = new ArrayList<>();
    private final Set<Bytes> shortAddresses = new HashSet<>();
    private final List<AesCcmKey> formerKeys = new ArrayList<>();
    private final long responseTime;
    private @Nullable Identity identity;
    private long highestCounter;

    private record Identity(Ipv6Address address, Bytes keyBytes) {}

    public Peers(Session session) {
        this.session = session;
        heard = new HeardMessages<>(session, this::read);
        profile = session.profile();
        network = Network.of(profile.claims());
        responseTime = profile.timer(Names.RESPONSE);
        // A device that is never reset remembers the peers of an earlier run with the same seed.
        random = profile.can(Controls.RESET) ? session.random() : new SplittableRandom();
    }

    Session session() {
        return session;
    }

    public MleModel model() {
        return (MleModel) session.watcher();
    }

    /** The address of a peer that a step has already named. */
    public Optional<Ipv6Address> addressOf(String name) {
        return Optional.ofNullable(byName.get(name)).map(Peer::address);
    }

    Collection<Peer> all() {
        return byName.values();
    }

    /** Whether the wait for an Advertisement costs enough real time to be worth sharing or sparing. */
    boolean advertisesSeldom() {
        return !profile.hasSteppedClock() && profile.claims().timers().number(Names.ADVERTISEMENT, 0) >= SELDOM;
    }

    Network network() {
        return network;
    }

    RandomGenerator random() {
        return random;
    }

    Ipv6Address device() {
        return started().address();
    }

    AesCcmKey key() {
        started();
        return model().key();
    }

    Bytes keyBytes() {
        return started().keyBytes();
    }

    private Identity started() {
        if (identity == null) {
            boolean agent = profile.can(Controls.CONFIGURE);
            Bytes key = agent ? Bytes.random(random, AesCcmKey.LENGTH) : bareKey();
            boolean fixed = !agent || profile.claims().values().has(Names.ADDRESS);
            Ipv6Address address = fixed ? Ipv6Address.parse(profile.value(Names.ADDRESS)) : newAddress();
            identity = new Identity(address, key);
            session.nameAddressees(this::addresseeOf);
            boot(identity);
            session.tidyUpAtEnd(this::leave);
        }
        return identity;
    }

    private Bytes bareKey() {
        return network.isSecured() ? profile.key(Names.KEY) : Bytes.zeros(AesCcmKey.LENGTH);
    }

    private void boot(Identity booted) {
        session.start(Fields.of(Names.KEY, booted.keyBytes())
                .with(Names.ADDRESS, booted.address().bytes()));
        if (profile.can(Controls.RESET)) {
            session.waitFor(profile.timer(Names.STARTUP));
        }
    }

    void reboot() {
        profile.require(Controls.REBOOT);
        Identity same = started();
        session.reboot();
        boot(same);
    }

    void changeKey() {
        Identity old = started();
        Bytes key = Bytes.random(random, AesCcmKey.LENGTH);
        act(Names.SET_KEY, Fields.of(Names.KEY, key));
        formerKeys.add(new AesCcmKey(old.keyBytes()));
        identity = new Identity(old.address(), key);
    }

    /** Wipes the device and starts it as before, or else ends the peers' links. They speak no more unless told to. */
    void startAfresh() {
        Identity same = started();
        leave();
        all().forEach(Peer::retire);
        if (profile.can(Controls.RESET)) {
            session.factoryReset();
            boot(same);
        }
    }

    /** Frees the links of a device that cannot be reset, so that later scenarios find room. */
    void leave() {
        if (profile.can(Controls.RESET)) {
            return;
        }
        for (Peer peer : all()) {
            if (peer.isRetired()) {
                continue;
            }
            Datagram reject = new Datagram(
                    network.envelope(peer.address(), device()),
                    network.header(takeCounter()),
                    Message.of(Command.LINK_REJECT));
            session.inject(peer.name(), reject.seal(key()));
        }
    }

    Peer peer(String name) {
        started();
        return byName.computeIfAbsent(name, unused -> new Peer(name, newAddress(), newShortAddress()));
    }

    private Bytes newShortAddress() {
        while (true) {
            // Short addresses from 0x8000 up are kept for multicast and for special uses.
            Bytes address = Bytes.of(1 + random.nextInt(0x7f), random.nextInt(256));
            if (shortAddresses.add(address)) {
                return address;
            }
        }
    }

    /** Gives a peer another's address, with some bits of the interface id flipped. */
    void imitate(String name, Peer model, long flipped) {
        Ipv6Address address =
                new Ipv6Address(model.address().prefix(), model.address().interfaceId() ^ flipped);
        if (all().stream().anyMatch(other -> other.address().equals(address))) {
            throw Undecided.inconclusive("a neighbour has that address already");
        }
        byName.put(name, new Peer(name, address, peer(name).shortAddress()));
    }

    Peer newPeer() {
        return peer("N" + (byName.size() + 1));
    }

    /** From a locally administered unicast EUI-64. */
    private Ipv6Address newAddress() {
        return Ipv6Address.linkLocal((random.nextLong() & ~(3L << 56)) | (2L << 56));
    }

    private String addresseeOf(Frame frame) {
        Envelope envelope = frame.envelope();
        if (envelope == null || envelope.destination().isMulticast()) {
            return "all";
        }
        return byName.values().stream()
                .filter(peer -> peer.isAddressedBy(envelope.destination()))
                .map(Peer::name)
                .findFirst()
                .orElseGet(envelope.destination()::toString);
    }

    Mark act(String action, Fields fields) {
        profile.require(action);
        started();
        return session.act(action, fields);
    }

    SentMessage send(Peer peer, Datagram datagram, Frame frame, boolean forged) {
        AuxHeader header = datagram.header();
        boolean flawless = !forged
                && datagram.envelope().hopLimit() == Network.HOP_LIMIT
                && (header == null ? 0 : header.level()) == network.securityLevel()
                && (header == null || header.counter().value() > peer.lastCounter());
        if (header != null) {
            highestCounter = Math.max(highestCounter, header.counter().value());
        }
        SentMessage message = new SentMessage(peer, session.inject(peer.name(), frame), datagram, frame, flawless);
        sent.add(message);
        peer.sent(message, forged);
        return message;
    }

    /** Above all that any peer has used, so that a device with one counter for all neighbours can be tested too. */
    FrameCounter nextCounter() {
        return new FrameCounter(Math.min(FrameCounter.MAX, highestCounter + 1));
    }

    /** The next counter, for a frame that is not a {@link Datagram}. */
    FrameCounter takeCounter() {
        FrameCounter counter = nextCounter();
        highestCounter = counter.value();
        return counter;
    }

    /** What the peers have sent, oldest first. */
    List<SentMessage> sent() {
        return sent;
    }

    SentMessage firstSentBy(Peer peer) {
        return sent.stream()
                .filter(message -> message.peer().equals(peer))
                .findFirst()
                .orElseThrow();
    }

    /** Milliseconds within which the device has acted on a unicast. */
    long responseTime() {
        return responseTime;
    }

    /** The time by which the device has acted on all that the peers have sent. */
    long settledAt() {
        return sent.isEmpty() ? 0 : sent.get(sent.size() - 1).mark().time() + responseTime() + session.tolerance();
    }

    /** Milliseconds within which any answer has come, be it to a multicast. */
    long answerWindow() {
        return responseTime() + Network.MAX_RESPONSE_DELAY;
    }

    String within(long window) {
        return " within " + Durations.format(window + session.tolerance());
    }

    HeardMessage expect(String what, Mark mark, long window, Predicate<HeardMessage> wanted) {
        return heard.await(mark, window, wanted).orElseThrow(() -> new Unmet(what + within(window), "none"));
    }

    /** Waits out the window, and looks again when the scenario ends. */
    void expectNone(String expected, Mark mark, long window, Predicate<HeardMessage> forbidden) {
        heard.await(mark, window, forbidden);
        heard.forbid(
                mark,
                expected,
                heard.where(forbidden),
                output -> heard.of(output).orElseThrow().message().title() + " after "
                        + Durations.format(output.time() - mark.time()));
    }

    Mark mark() {
        started();
        return session.mark();
    }

    Mark after(HeardMessage heard) {
        return new Mark(session.outputs().lastIndexOf(heard.output()) + 1, heard.time());
    }

    /** The device's last Challenge to a peer; failing that, its last to a group. */
    Optional<Bytes> challengeTo(Peer peer) {
        return model().lastChallengeTo(peer.address()).or(() -> model().lastChallengeTo(Ipv6Address.ALL_NODES));
    }

    /** The Challenges that the device has sent, oldest first. */
    List<Bytes> challenges() {
        return heard.all().stream()
                .flatMap(said -> said.message().find(Tlv.CHALLENGE).stream())
                .toList();
    }

    /** Empty for all but the device's own messages: a peer's frame that it echoes or relays shows nothing. */
    private Optional<HeardMessage> read(Output.Transmission output) {
        return Stream.concat(Stream.of(key()), formerKeys.stream())
                .flatMap(key -> Datagram.open(output.frame(), key).stream())
                .findFirst()
                .filter(datagram -> byName.values().stream().noneMatch(peer -> peer.isAddressedBy(datagram.source())))
                .map(datagram -> new HeardMessage(output, datagram));
    }
}
