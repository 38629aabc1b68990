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
import org.jspecify.annotations.Nullable;

/** The device's neighbours. Each gets its TID, and its keys, when a scenario first needs them. */
public final class Neighbourhood {
    /** Outside the ranges that named neighbours draw from. */
    static final Tid PASSER_BY = new Tid(12_345);

    private record Installed(int start, Mode.Family cipher, Channel channel) {}

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Map<String, Tid> tids = new HashMap<>();
    private final Map<KeySlot, Installed> keys = new HashMap<>();
    private boolean carrierShown;
    private int startsSeen;

    public Neighbourhood(Session session, Declarations declared, Listener listener, DeviceUnderTest device) {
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
        listener.keys().rename(from, to);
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

    /** The neighbours' end of a key, which is installed if the device lacks one for this cipher. */
    Channel channel(KeySlot slot, Mode mode) {
        if (!mode.keyed()) {
            return new Channel(declared.packets(), Key.NONE, 0);
        }
        Installed known = keys.get(slot);
        if (known != null && known.start() == device.starts() && known.cipher() == mode.family()) {
            return known.channel();
        }
        Key key = Key.random(session.random());
        listener.keys().install(slot, key);
        try {
            session.act(Actions.INSTALL_KEY, Formats.installation(slot, key));
        } catch (RefusedException e) {
            // A device need not take a key for a mode that it lacks.
            if (declared.has(mode)) {
                throw e;
            }
        }
        Channel channel = new Channel(declared.packets(), key, 0);
        keys.put(slot, new Installed(device.starts(), mode.family(), channel));
        return channel;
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
            admit(PASSER_BY, mode);
            Mark asked = session.act(
                    Actions.SEND,
                    Fields.of(Field.DTID, PASSER_BY)
                            .with(Field.MODE, mode)
                            .with(Field.L3, declared.dataL3())
                            .with(Field.DATA, Bytes.of(1)));
            if (listener.awaitFrame(
                            asked, declared.reaction(), heard -> heard.content().packet() != null)
                    .isEmpty()) {
                throw Undecided.inconclusive("the scenario needs mode " + mode
                        + ", and the device's differs from the suite's where the specification is silent");
            }
        }
        return mode;
    }

    /** Lets the device send uORP messages to a neighbour and to all. */
    void admitRouting(String name) {
        admit(null, carrier());
        admit(tid(name), carrier());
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
        admitRouting(name);
        Header header = Header.of(carrier(), declared.uorpL3(), dtid, tid(name));
        return inject(name, channel(KeySlot.incoming(header), header.mode()).seal(new Packet(header, message)));
    }

    Mark inject(String name, Bytes frame) {
        return session.inject(name, new Frame(0, frame));
    }
}
