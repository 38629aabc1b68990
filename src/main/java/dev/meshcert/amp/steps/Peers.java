package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.model.AmpModel;
import dev.meshcert.amp.model.DeviceView;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.steps.HeardMessages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The nodes around the device in one scenario, and the stimuli that they have given it. */
public final class Peers {
    static final String DEVICE = "the device";

    final Session session;
    final WireFormat format;
    final HeardMessages<HeardMessage> heard;

    /** The address that the device was last given, even if that is revoked. */
    Address device = Address.UNSPECIFIED;
    /** The pool that it has as an initial node. */
    AddressSet configured = AddressSet.EMPTY;

    private final Map<String, Peer> byName = new LinkedHashMap<>();
    private final List<Peer> byLink = new ArrayList<>();
    private final Map<String, Address> farNodes = new HashMap<>();
    private final List<Mark> stimuli = new ArrayList<>();
    private @Nullable Sent lastSent;

    /** A message that a step gave the device. */
    record Sent(Peer peer, Message message, Mark mark) {}

    public Peers(Session session) {
        this.session = session;
        this.format = Terms.wireFormat(session.profile().settings().fields());
        this.heard = new HeardMessages<>(
                session, sent -> format.read(sent.frame().data()).map(message -> new HeardMessage(sent, message)));
        stimuli.add(session.mark());
        session.nameAddressees(frame -> on(frame.link()).map(peer -> peer.name).orElse("link " + frame.link()));
    }

    Peer add(String name, Fields linkOptions) {
        Peer peer = new Peer(name, byLink.size(), linkOptions);
        byName.put(name, peer);
        byLink.add(peer);
        return peer;
    }

    public List<Peer> all() {
        return Collections.unmodifiableList(byLink);
    }

    /** The address that the device was last given. */
    public Address device() {
        return device;
    }

    DeviceView model() {
        return ((AmpModel) session.watcher()).view();
    }

    Optional<Peer> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    Peer peer(String name) {
        return find(name).orElseThrow(() -> Undecided.inconclusive("the scenario has no neighbour " + name));
    }

    Optional<Peer> on(int link) {
        return link >= 0 && link < byLink.size() ? Optional.of(byLink.get(link)) : Optional.empty();
    }

    /** Resolves {@code the device}, a quoted address, a neighbour's name, or any other name as a node far away. */
    Address address(String node) {
        if (node.equals(DEVICE)) {
            return device;
        }
        String name = node.substring(1, node.length() - 1);
        if (name.contains(":")) {
            return Address.parse(name);
        }
        return find(name).map(Peer::address).orElseGet(() -> farNodes.computeIfAbsent(name, key -> farAddress()));
    }

    void nameFarNode(String name, Address address) {
        farNodes.put(name, address);
    }

    private Address farAddress() {
        return new Address(session.random().nextLong(0xc000L << 48, 0xe000L << 48));
    }

    /** What the device may still give away, going by what it was given and what it has offered. */
    AddressSet free() {
        AddressSet held = configured;
        AddressSet taken = AddressSet.of(device);
        for (Peer peer : byName.values()) {
            held = held.plus(peer.gave);
            taken = taken.plus(peer.offered).plus(peer.assigned);
        }
        return held.minus(taken);
    }

    long timer(String name) {
        return session.profile().timer(name);
    }

    long reply() {
        return timer(Terms.REPLY);
    }

    /** Makes a mark the point from which the next steps look for the device's reaction. */
    Mark stimulus(Mark mark) {
        stimuli.add(mark);
        return mark;
    }

    Mark mark() {
        return stimuli.get(stimuli.size() - 1);
    }

    /** What the device has put out since a mark, up to the first stimulus that came after the given count of them. */
    List<Output> outputs(Mark from, int stimuliSoFar) {
        List<Output> all = session.outputs();
        int end = stimuliSoFar < stimuli.size() ? stimuli.get(stimuliSoFar).index() : all.size();
        return List.copyOf(all.subList(from.index(), Math.max(from.index(), end)));
    }

    int stimuliSoFar() {
        return stimuli.size();
    }

    /** Sends a message as a step's stimulus. */
    Mark send(Peer peer, Message message) {
        return send(peer, message, frame(peer, message));
    }

    Mark send(Peer peer, Message message, Frame frame) {
        keepBooks(peer, message);
        Mark mark = stimulus(session.inject(peer.name, frame));
        lastSent = new Sent(peer, message, mark);
        return mark;
    }

    /** Sends a message as a neighbour's own reaction, which leaves the steps looking where they were. */
    Mark answer(Peer peer, Message message) {
        keepBooks(peer, message);
        return session.inject(peer.name, frame(peer, message));
    }

    Frame frame(Peer peer, Message message) {
        return new Frame(peer.link, format.encode(message));
    }

    boolean lastStimulusIs(MessageType type) {
        return lastSent != null
                && lastSent.mark().equals(mark())
                && lastSent.message().is(type);
    }

    Sent lastSent() {
        if (lastSent == null) {
            throw Undecided.inconclusive("no neighbour has sent anything yet");
        }
        return lastSent;
    }

    /** A message with another node's address in it is a scenario's forgery, and changes nothing. */
    private void keepBooks(Peer peer, Message message) {
        boolean genuine = (message.source().isUnspecified() || message.source().equals(peer.address()))
                && (message.destination().isUnspecified()
                        || message.destination().equals(device));
        if (!genuine) {
            return;
        }
        if (message.is(MessageType.GOODBYE)) {
            peer.leave();
        } else if (message.is(MessageType.POOL_REVOKED)) {
            AddressSet revoked = AddressSet.of(message.pools());
            peer.gave = peer.gave.minus(revoked);
            if (revoked.overlaps(AddressSet.of(peer.offer))) {
                peer.offer = List.of();
            }
        } else if (message.is(MessageType.POOL_ADVERTISEMENT)
                && message.destination().isUnspecified()) {
            peer.offer = message.pools();
            peer.advertisedAt = session.now();
        } else if (message.is(MessageType.HELLO) && !message.isRequest()) {
            peer.offered = AddressSet.EMPTY;
        }
    }
}
