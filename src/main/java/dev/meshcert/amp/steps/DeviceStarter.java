package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;

/** Brings the device up among its neighbours, on any rig. */
public final class DeviceStarter {
    private static final int LINKS = 4;

    private final Peers peers;
    private final PeerReplies replies;
    private final Expectations expectations;
    private final Session session;
    private Fields configuration = Fields.NONE;
    private boolean started;

    public DeviceStarter(Peers peers, PeerReplies replies, Expectations expectations) {
        this.peers = peers;
        this.replies = replies;
        this.expectations = expectations;
        this.session = peers.session;
    }

    boolean hasStarted() {
        return started;
    }

    void configure(Fields fields) {
        session.profile().require(Controls.CONFIGURE);
        configuration = fields;
    }

    void startIfStopped() {
        if (started) {
            return;
        }
        started = true;
        boolean fresh = session.profile().can(Controls.RESET);
        if (!fresh) {
            takeLeave();
        }
        session.respondWith(replies::react);
        powerOn();
        if (!fresh
                && session.await(
                                peers.mark(),
                                roundTime(),
                                output -> peers.heard
                                        .of(output)
                                        .filter(heard -> heard.message().isRequest()))
                        .isEmpty()) {
            throw Undecided.inconclusive("the rig cannot reset the device, and GOODBYEs did not make it ask anew");
        }
    }

    /** Starts the device again, after a reboot or a reset has dropped its links. */
    void powerOn() {
        replies.forgetAssignment();
        for (Peer peer : peers.all()) {
            peer.gave = AddressSet.EMPTY;
            peer.gone = false;
            peer.down = false;
            peer.chosen = false;
            session.link(peer.link, true, peer.linkOptions);
        }
        peers.stimulus(session.start(configuration));
    }

    /** The longest that the device may take to send its next request, and to choose among the answers. */
    long roundTime() {
        return peers.timer(Terms.HELLO_INTERVAL) + peers.timer(Terms.OFFER_WAIT) + 3 * peers.reply();
    }

    /** Without an agent the suite misses the start, and the first request that it sees may be a later one. */
    long firstRequestTime() {
        return peers.reply() + (session.profile().can(Controls.CONFIGURE) ? 0 : peers.timer(Terms.HELLO_INTERVAL));
    }

    /** In place of a reset, every neighbour leaves, which costs the device its address and routes, and comes back. */
    private void takeLeave() {
        Mark mark = peers.stimulus(session.mark());
        for (int link = 0; link < LINKS; link++) {
            say(link, MessageType.HELLO, Address.UNSPECIFIED);
        }
        expectations.settle();
        Address own = peers.heard.since(mark).stream()
                .filter(heard -> heard.message().is(MessageType.HELLO))
                .map(heard -> heard.message().source())
                .filter(Address::isAssignable)
                .findFirst()
                .orElse(Address.UNSPECIFIED);
        for (int link = 0; link < LINKS; link++) {
            say(link, MessageType.GOODBYE, own);
            say(link, MessageType.GOODBYE, Address.UNSPECIFIED);
        }
        peers.all().forEach(peer -> say(peer.link, MessageType.HELLO, Address.UNSPECIFIED));
        peers.stimulus(session.mark());
        expectations.settle();
    }

    private void say(int link, MessageType type, Address destination) {
        Frame frame =
                new Frame(link, peers.format.encode(new Message.Signal(type, Peer.usualAddress(link), destination)));
        try {
            session.inject(session.addresseeOf(frame), frame);
        } catch (UnsupportedException e) {
            // A rig may have fewer links than the largest scenario needs.
            if (peers.on(link).isPresent()) {
                throw e;
            }
        }
    }
}
