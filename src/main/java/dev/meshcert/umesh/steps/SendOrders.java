package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.model.InstalledKey;
import dev.meshcert.umesh.steps.PacketClauses.Twist;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The packets that the device has been asked to send. */
public final class SendOrders {
    /** What was asked, with the key for it and that key's counter at the time. An offer may be refused. */
    record Order(Packet packet, Key key, long counter, Mark mark, boolean offered) {
        Header header() {
            return packet.header();
        }
    }

    private final Session session;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final PacketMaker maker;
    private final List<Order> orders = new ArrayList<>();

    public SendOrders(Session session, Listener listener, DeviceUnderTest device, Peers peers, PacketMaker maker) {
        this.session = session;
        this.listener = listener;
        this.device = device;
        this.peers = peers;
        this.maker = maker;
    }

    /** With {@code namesMode} unset, the device picks the mode, and the phrase only says which key it gets. */
    void ask(PacketClauses phrase, @Nullable Tid dtid, boolean namesMode) {
        Header header = header(phrase, dtid);
        send(new Packet(header, data(phrase, header)), namesMode, false);
    }

    /** Asks for a packet that the device is free to refuse. */
    void offer(PacketClauses phrase, @Nullable Tid dtid) {
        Header header = header(phrase, dtid);
        send(new Packet(header, data(phrase, header)), true, true);
    }

    /** Offers a packet, and leaves it to the device whether it still has a key for it. */
    void offerWithoutKey(PacketClauses phrase, @Nullable Tid dtid) {
        Header header = header(phrase, dtid);
        send(new Packet(header, maker.data(phrase, header)), Key.NONE, true, true);
    }

    private Header header(PacketClauses phrase, @Nullable Tid dtid) {
        Mode mode = maker.mode(phrase);
        session.profile().require(Actions.SEND);
        return Header.of(mode, maker.l3(phrase), dtid, device.tid());
    }

    /** A header may be longer than it need be, so a short packet shows how much room the device leaves for data. */
    private Bytes data(PacketClauses phrase, Header header) {
        if (!phrase.is(Twist.LONGEST) && !phrase.is(Twist.TOO_LONG)) {
            return maker.data(phrase, header);
        }
        send(new Packet(header, Bytes.of(1)), true, false);
        SealedPacket sample = sealed(frameFor(latest()));
        return maker.data(phrase, sample.head().length() + sample.body().length() - 1);
    }

    private void send(Packet packet, boolean namesMode, boolean mayRefuse) {
        send(packet, peers.admit(packet.header().dtid(), packet.header().mode()), namesMode, mayRefuse);
    }

    private void send(Packet packet, Key key, boolean namesMode, boolean mayRefuse) {
        Header header = packet.header();
        Tid dtid = header.dtid();
        long counter = device.model()
                .key(KeySlot.outgoing(dtid))
                .map(InstalledKey::counter)
                .orElse(0L);
        Fields fields = Fields.of(Field.L3, header.l3()).with(Field.DATA, packet.payload());
        fields = dtid == null ? fields : fields.with(Field.DTID, dtid);
        fields = namesMode ? fields.with(Field.MODE, header.mode()) : fields;
        Mark mark = session.mark();
        try {
            mark = session.act(Actions.SEND, fields);
        } catch (RefusedException e) {
            if (!mayRefuse) {
                throw e;
            }
        }
        orders.add(new Order(packet, key, counter, mark, mayRefuse));
    }

    List<Order> all() {
        return List.copyOf(orders);
    }

    Order latest() {
        return orders.get(orders.size() - 1);
    }

    /** Whether the frame has an order's destination and protocol and room for its data, whatever else is wrong. */
    static boolean resembles(HeardMessage heard, Order order) {
        SealedPacket sealed = heard.content().sealed();
        return sealed != null
                && heard.content().isFor(order.header().dtid())
                && sealed.header().l3() == order.header().l3()
                && sealed.body().length() >= order.packet().payload().length();
    }

    /** The frame for an order, whether or not its CRC or tag is the suite's. */
    HeardMessage frameFor(Order order) {
        return listener.expectFrame(order.mark(), "a packet for that destination", heard -> resembles(heard, order));
    }

    /** Waits for a frame for the latest order of which a claim holds. */
    void expect(String expected, Predicate<SealedPacket> claim) {
        Order order = latest();
        listener.expectFrame(order.mark(), expected, heard -> resembles(heard, order) && claim.test(sealed(heard)));
    }

    static SealedPacket sealed(HeardMessage heard) {
        return Objects.requireNonNull(heard.content().sealed());
    }
}
