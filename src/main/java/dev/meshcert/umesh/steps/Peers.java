package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.model.InstalledKey;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The device's neighbours. Each gets its TID, and its keys, when a scenario first needs them. */
public final class Peers {
    /** Outside the ranges that named neighbours draw from. */
    static final Tid PASSER_BY = new Tid(12_345);

    private record Installed(int start, Mode.Family cipher) {}

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Map<String, Tid> tids = new HashMap<>();
    private final Map<KeySlot, Installed> keys = new HashMap<>();
    private boolean carrierShown;
    private int startsSeen;

    public Peers(Session session, Declarations declared, Listener listener, DeviceUnderTest device) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.device = device;
        session.nameAddressees(this::addressee);
    }

    private String addressee(Frame frame) {
        try {
            Tid dtid = declared.packets().parse(frame.data()).header().dtid();
            return tids.entrySet().stream()
                    .filter(named -> named.getValue().equals(dtid))
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .orElse(dtid == null ? "all" : "TID " + dtid);
        } catch (MalformedException e) {
            return "anyone";
        }
    }

    Tid tid(String name) {
        avoidNamesakes();
        if (!tids.containsKey(name)) {
            tids.put(name, freshTid());
        }
        return tids.get(name);
    }

    /** A device that was started again may have drawn a neighbour's TID, and is free to ignore its namesake. */
    private void avoidNamesakes() {
        if (startsSeen != device.starts() && !tids.isEmpty() && declared.hasAgent()) {
            tids.values().remove(device.tid());
        }
        startsSeen = device.starts();
    }

    /** Empty until a step has needed the peer. */
    public Optional<Tid> knownTid(String name) {
        return Optional.ofNullable(tids.get(name));
    }

    boolean isNeighbour(Tid tid) {
        return tids.containsValue(tid);
    }

    void assign(String name, Tid tid) {
        avoidNamesakes();
        tids.put(name, tid);
    }

    /**
     * One byte where that is safe, so that a device with wrong integers fails their rule and not all. A device that
     * rotates could draw such a TID later, and one that is never reset could remember it.
     */
    private Tid freshTid() {
        boolean small = declared.hasAgent() && device.configuration().number(Field.ROTATION, 0) == 0;
        while (true) {
            Tid tid = new Tid(
                    small ? session.random().nextInt(2, 128) : session.random().nextInt(1 << 14, 1 << 21));
            if (!tids.containsValue(tid) && !(small && tid.equals(device.tid()))) {
                return tid;
            }
        }
    }

    /** Gives a neighbour a new TID, and tells the device. */
    void rename(String name) {
        Tid from = tid(name);
        Tid to = freshTid();
        session.act(Actions.NEIGHBOUR_RENAMED, Fields.of(Field.TID, from).with(Field.TO, to));
        tids.put(name, to);

        for (KeySlot.Use use : KeySlot.Use.values()) {
            Installed moved = keys.remove(new KeySlot(use, from));
            if (moved != null) {
                keys.put(new KeySlot(use, to), moved);
            }
        }
    }

    /** Has the keys that the device shares with a neighbour replaced, each when it is next needed. */
    void rekey(String name) {
        keys.keySet().removeIf(slot -> tid(name).equals(slot.neighbour()));
    }

    /**
     * The neighbours' end of a key, with the counter where the model has it. A key is installed if the device lacks one
     * for this cipher, or if it is not known whether it took the last packet.
     */
    Channel channel(KeySlot slot, Mode mode) {
        if (!mode.keyed()) {
            return new Channel(declared.packets(), Key.NONE, 0);
        }
        Installed wanted = new Installed(device.starts(), mode.family());
        Optional<InstalledKey> known = device.model().key(slot).filter(InstalledKey::isInStep);
        if (known.isPresent() && wanted.equals(keys.get(slot))) {
            return new Channel(
                    declared.packets(), known.get().key(), known.get().counter());
        }
        Key key = Key.random(session.random());
        try {
            session.act(Actions.INSTALL_KEY, Formats.installation(slot, key));
            keys.put(slot, wanted);
        } catch (RefusedException e) {
            // A device need not take a key for a mode that it lacks.
            if (declared.has(mode)) {
                throw e;
            }
        }
        return new Channel(declared.packets(), key, 0);
    }

    /** Lets the device send in a mode to a neighbour, or to all. */
    Key admit(@Nullable Tid dtid, Mode mode) {
        return channel(KeySlot.outgoing(dtid), mode).key();
    }

    /**
     * The mode for scenarios that are about something else. If it rests on the suite's own choices, the device first
     * shows that it shares them, so that a mismatch fails nothing.
     */
    Mode carrier() {
        Mode mode = device.mode();
        if (mode != Mode.PLAIN && mode != Mode.CRC16 && !carrierShown) {
            carrierShown = true;
            if (!sendsAsExpected(mode, 1)) {
                throw differs(mode);
            }
        }
        return mode;
    }

    /**
     * For a packet that the device did not take. Ends the scenario without blame if the device's own packets show that
     * it fills the gaps of that mode in another way.
     */
    void requireSameChoices(Mode mode) {
        if (mode == Mode.PLAIN || mode == Mode.CRC16 || !session.profile().can(Actions.SEND)) {
            return;
        }
        keys.remove(KeySlot.outgoing(PASSER_BY));
        try {
            if (!IntStream.of(1, 64, 65, 1, 0, 1).allMatch(size -> sendsAsExpected(mode, size))) {
                throw differs(mode);
            }
        } catch (RefusedException e) {
            // It has shown no other way.
        }
    }

    /** An INFO blocks no certification, unless it leaves no mode in which to test the rest. */
    private Undecided differs(Mode mode) {
        String reason = "the scenario needs mode " + mode
                + ", and the device's differs from the suite's where the specification is silent";
        return mode == declared.carrier() ? Undecided.inconclusive(reason) : Undecided.notApplicable(reason);
    }

    /** Whether a packet from the device has the suite's check and counter. It need not send one without data. */
    private boolean sendsAsExpected(Mode mode, int size) {
        KeySlot slot = KeySlot.outgoing(PASSER_BY);
        Channel before = channel(slot, mode);
        Bytes data = Bytes.random(session.random(), size);
        Mark asked = session.act(
                Actions.SEND,
                Fields.of(Field.DTID, PASSER_BY)
                        .with(Field.MODE, mode)
                        .with(Field.L3, declared.dataL3())
                        .with(Field.DATA, data));
        return listener.heard
                .await(asked, declared.reaction(), heard -> heard.content().isFor(PASSER_BY))
                .map(heard -> declared.packets()
                        .tryOpen(SendOrders.sealed(heard), before.key(), before.counter())
                        .filter(packet -> packet.payload().equals(data))
                        .isPresent())
                .orElse(size == 0);
    }

    /** Lets the device send uORP messages to a neighbour and to all. */
    void admitRouting(String name) {
        admitRouting(tid(name));
    }

    void admitRouting(Tid tid) {
        admit(null, carrier());
        admit(tid, carrier());
    }

    /** A request goes to all, and any other message to the device. */
    Mark send(String name, RoutingMessage message) {
        return sendRouting(
                name,
                message instanceof RoutingMessage.Request,
                declared.messages().encode(message));
    }

    Mark sendRouting(String name, boolean broadcast, Bytes message) {
        return sendRoutingTo(name, broadcast ? null : device.tid(), message);
    }

    Mark sendRoutingTo(String name, @Nullable Tid dtid, Bytes message) {
        return inject(name, sealRouting(name, dtid, message));
    }

    /** Sends a message that something may befall on its way. */
    Mark sendRouting(String name, boolean broadcast, Bytes message, DeliveryForm transit) {
        Tid dtid = switch (transit) {
            case TO_ALL -> null;
            case TO_DEVICE -> device.tid();
            case TO_PREVIOUS_TID -> device.earlierTid(1);
            case TO_ANOTHER ->
                new Tid(device.tid().value() ^ 1L << session.random().nextInt(Integer.SIZE));
            case USUAL, DAMAGED, CUT -> broadcast ? null : device.tid();
        };
        Bytes frame =
                sealRouting(name, dtid, transit == DeliveryForm.CUT ? message.slice(0, message.length() - 1) : message);
        return inject(name, transit == DeliveryForm.DAMAGED ? frame.flip(frame.length() - 1, 1) : frame);
    }

    private Bytes sealRouting(String name, @Nullable Tid dtid, Bytes message) {
        admitRouting(name);
        Header header = Header.of(carrier(), declared.uorpL3(), dtid, tid(name));
        Packet packet = new Packet(header, message);
        if (declared.packets().length(packet) > Packet.MAX_LENGTH) {
            throw Undecided.inconclusive("the message does not fit a packet");
        }
        return channel(KeySlot.incoming(header), header.mode()).seal(packet);
    }

    Mark inject(String name, Bytes frame) {
        return session.inject(name, new Frame(0, frame));
    }
}
