package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.InstalledKey;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.When;

/** Brings the counter of one of the device's keys to where a short one would wrap. */
public final class CounterSteps {
    /** The furthest that packets alone are asked to take a counter. */
    private static final long MOST_SENT = 1 << 16;

    /** Host time for those packets. A rig that falls behind this pace cannot afford them. */
    private static final long LEAD_MILLIS = 5000;

    private static final long MILLIS_PER_PACKET = 4;

    private static final int SAMPLE_SIZE = 8;

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final PacketMaker maker;

    public CounterSteps(
            Session session,
            Declarations declared,
            Listener listener,
            DeviceUnderTest device,
            Peers peers,
            PacketMaker maker) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.device = device;
        this.peers = peers;
        this.maker = maker;
    }

    /** A unicast goes to "A". */
    @When("the device's counter for {packet} has reached {long}")
    public void reached(PacketClauses phrase, long counter) {
        Mode mode = maker.mode(phrase);
        Tid dtid = phrase.kind() == PacketClauses.Kind.PACKET ? peers.tid("A") : null;
        Fields destination = dtid == null ? Fields.NONE : Fields.of(Field.DTID, dtid);
        if (counter >= declared.packets().counterLimit(mode)) {
            throw Undecided.notApplicable("the counter of mode " + mode + " does not go so far");
        }
        Channel channel = peers.channel(KeySlot.outgoing(dtid), mode);
        Header header = Header.of(mode, declared.dataL3(), dtid, device.tid());
        Fields order = destination.with(Field.MODE, mode).with(Field.L3, header.l3());
        if (!session.profile().can(Actions.SET_COUNTER)) {
            sendUpTo(counter, header, order);
            return;
        }
        try {
            session.act(Actions.SET_COUNTER, destination.with(Field.COUNTER, counter - 1));
            requireMoved(channel, counter - 1, order);
        } catch (RefusedException e) {
            throw Undecided.notApplicable("the device refuses " + e.reason());
        }
    }

    /** Takes the last step with a packet, since an agent that ignored the action would hide every wrap. */
    private void requireMoved(Channel before, long counter, Fields order) {
        Bytes data = Bytes.random(session.random(), SAMPLE_SIZE);
        Mark asked = session.act(Actions.SEND, order.with(Field.DATA, data));
        boolean stayed = listener.heard
                .await(
                        asked,
                        declared.reaction(),
                        heard -> heard.content().packet() != null
                                && heard.content().packet().payload().equals(data))
                .map(SendOrders::sealed)
                .filter(sent -> declared.packets().carriedCounter(sent).orElse(before.counter()) < counter)
                .flatMap(sent -> declared.packets().tryOpen(sent, before.key(), before.counter()))
                .filter(packet -> packet.payload().equals(data))
                .isPresent();
        if (stayed) {
            throw Undecided.inconclusive("the device took '" + Actions.SET_COUNTER + "', but its counter did not move");
        }
    }

    private void sendUpTo(long counter, Header header, Fields addressed) {
        // The least data that takes the most blocks, and fits behind any header.
        int size = ((int) session.profile().number(Terms.MAX_LENGTH) - UmeshModel.LONGEST_OVERHEAD - 1) / 64 * 64 + 1;
        int step = declared.packets().counterStep(new Packet(header, Bytes.zeros(size)));
        InstalledKey key = device.model().key(KeySlot.outgoing(header.dtid())).orElseThrow();
        Fields order = addressed.with(Field.DATA, Bytes.zeros(size));
        boolean affordable = session.profile().hasSteppedClock() && step > 1 && counter <= MOST_SENT;
        for (long due = WallClock.millis() + LEAD_MILLIS; key.counter() + step <= counter; due += MILLIS_PER_PACKET) {
            if (!affordable || WallClock.millis() > due) {
                throw Undecided.notApplicable(
                        "without '" + Actions.SET_COUNTER + "', it takes too many packets for this rig");
            }
            if (!moves(key, order)) {
                throw Undecided.notApplicable("the device's counter cannot be followed beyond " + key.counter());
            }
        }
    }

    private boolean moves(InstalledKey key, Fields order) {
        long before = key.counter();
        try {
            return listener.heard
                    .await(session.act(Actions.SEND, order), declared.reaction(), any -> key.counter() > before)
                    .isPresent();
        } catch (RefusedException e) {
            return false;
        }
    }
}
