package dev.meshcert.umesh.steps;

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
        peers.admit(dtid, mode);
        if (!session.profile().can(Actions.SET_COUNTER)) {
            sendUpTo(counter, Header.of(mode, declared.dataL3(), dtid, device.tid()), destination);
            return;
        }
        try {
            session.act(Actions.SET_COUNTER, destination.with(Field.COUNTER, counter));
        } catch (RefusedException e) {
            throw Undecided.notApplicable("the device refuses " + e.reason());
        }
    }

    private void sendUpTo(long counter, Header header, Fields destination) {
        // The least data that takes the most blocks, and fits behind any header.
        int size = ((int) session.profile().number(Terms.MAX_LENGTH) - UmeshModel.LONGEST_OVERHEAD - 1) / 64 * 64 + 1;
        int step = declared.packets().counterStep(new Packet(header, Bytes.zeros(size)));
        InstalledKey key = device.model().key(KeySlot.outgoing(header.dtid())).orElseThrow();
        Fields order = destination
                .with(Field.MODE, header.mode())
                .with(Field.L3, header.l3())
                .with(Field.DATA, Bytes.zeros(size));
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
