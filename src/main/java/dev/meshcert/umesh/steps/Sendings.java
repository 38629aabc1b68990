package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The packets that the device has been asked to send. */
public final class Sendings {
    /** What was asked, with the key for it and that key's counter at the time. */
    record Order(Packet packet, Key key, long counter, Mark mark) {
        Header header() {
            return packet.header();
        }
    }

    private final Session session;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Neighbourhood neighbours;
    private final PacketMaker maker;
    private final List<Order> orders = new ArrayList<>();

    public Sendings(
            Session session, Listener listener, DeviceUnderTest device, Neighbourhood neighbours, PacketMaker maker) {
        this.session = session;
        this.listener = listener;
        this.device = device;
        this.neighbours = neighbours;
        this.maker = maker;
    }

    /** With {@code namesMode} unset, the device picks the mode, and the phrase only says which key it gets. */
    void ask(PacketPhrase phrase, @Nullable Tid dtid, boolean namesMode) {
        session.profile().require(Actions.SEND);
        Header header = Header.of(maker.mode(phrase), maker.l3(phrase), dtid, device.tid());
        Packet packet = new Packet(header, maker.data(phrase, header));
        Key key = neighbours.admit(dtid, header.mode());
        long counter = listener.keys()
                .find(KeySlot.outgoing(dtid))
                .map(Channel::counter)
                .orElse(0L);
        Fields fields = Fields.of(Field.L3, header.l3()).with(Field.DATA, packet.payload());
        fields = dtid == null ? fields : fields.with(Field.DTID, dtid);
        fields = namesMode ? fields.with(Field.MODE, header.mode()) : fields;
        orders.add(new Order(packet, key, counter, session.act(Actions.SEND, fields)));
    }

    List<Order> all() {
        return List.copyOf(orders);
    }

    Order latest() {
        return orders.get(orders.size() - 1);
    }

    /** Whether the frame has an order's destination and protocol and room for its data, whatever else is wrong. */
    static boolean resembles(Heard heard, Order order) {
        SealedPacket sealed = heard.content().sealed();
        return sealed != null
                && heard.content().isFor(order.header().dtid())
                && sealed.header().l3() == order.header().l3()
                && sealed.body().length() >= order.packet().payload().length();
    }

    /** The frame for an order, whether or not its CRC or tag is the suite's. */
    Heard frameFor(Order order) {
        return listener.expectFrame(order.mark(), "a packet for that destination", heard -> resembles(heard, order));
    }

    /** Waits for a frame for the latest order of which a claim holds. */
    void expect(String expected, Predicate<SealedPacket> claim) {
        Order order = latest();
        listener.expectFrame(order.mark(), expected, heard -> resembles(heard, order) && claim.test(sealed(heard)));
    }

    static SealedPacket sealed(Heard heard) {
        return Objects.requireNonNull(heard.content().sealed());
    }
}
