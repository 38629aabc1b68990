package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A packet on its way through a tamper. Only one in mode 0, 1 or 4 with a sound check is clear: any other has no data to
 * show, and stays as it is under the changes that would need a new check.
 */
public record TamperedPacket(UmeshTamper device, Bytes bytes, SealedPacket sealed, boolean isClear, Bytes data) {
    static Optional<TamperedPacket> read(UmeshTamper device, Bytes frame) {
        try {
            SealedPacket sealed = device.codec().parse(frame);
            Optional<Packet> clear = sealed.header().mode().keyed()
                    ? Optional.empty()
                    : device.codec().tryOpen(sealed, Key.NONE, 0);
            return Optional.of(new TamperedPacket(
                    device,
                    frame,
                    sealed,
                    clear.isPresent(),
                    clear.map(Packet::payload).orElse(Bytes.EMPTY)));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    Header header() {
        return sealed.header();
    }

    public Mode mode() {
        return header().mode();
    }

    public @Nullable Tid dtid() {
        return header().dtid();
    }

    public Tid stid() {
        return header().stid();
    }

    /** All that follows the header. */
    public Bytes body() {
        return sealed.body();
    }

    KeySlot incomingSlot() {
        return KeySlot.incoming(header());
    }

    KeySlot outgoingSlot() {
        return KeySlot.outgoing(dtid());
    }

    boolean isForPreviousTid() {
        List<Tid> tids = device.tids;
        return tids.size() > 1
                && tids.get(tids.size() - 2).equals(dtid())
                && !device.tid().equals(dtid());
    }

    boolean isKeyExchange() {
        return header().l3() == device.parts().keyExchangeL3();
    }

    public boolean isRouting() {
        return header().l3() == device.parts().uorpL3() && !data.isEmpty();
    }

    public <M extends RoutingMessage> Optional<M> message(Class<M> type) {
        try {
            return isRouting()
                    ? Optional.of(routing().decode(data))
                            .filter(type::isInstance)
                            .map(type::cast)
                    : Optional.empty();
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    public boolean carries(Class<? extends RoutingMessage> type) {
        return message(type).isPresent();
    }

    public <M extends RoutingMessage> boolean carries(Class<M> type, Predicate<M> which) {
        return message(type).filter(which).isPresent();
    }

    TamperedPacket to(@Nullable Tid dtid) {
        return with(new Header(
                new Control(
                        dtid == null, mode(), header().l3(), header().control().spare()),
                dtid,
                stid()));
    }

    TamperedPacket from(Tid stid) {
        return with(new Header(header().control(), dtid(), stid));
    }

    TamperedPacket relabelled(Mode mode, int l3) {
        return with(Header.of(mode, l3, dtid(), stid()));
    }

    TamperedPacket with(Header header) {
        return resealed(header.encode(device.codec().dialect()), header.mode(), data);
    }

    TamperedPacket withData(Bytes replacement) {
        return resealed(sealed.head(), mode(), replacement);
    }

    TamperedPacket carrying(RoutingMessage message) {
        return withData(routing().encode(message));
    }

    <M extends RoutingMessage> TamperedPacket changing(Class<M> type, UnaryOperator<M> change) {
        return message(type).map(change).map(this::carrying).orElse(this);
    }

    /** With other bytes for its header, which need not be lawful. */
    TamperedPacket withHead(Bytes head) {
        return resealed(head, mode(), data);
    }

    private TamperedPacket resealed(Bytes head, Mode mode, Bytes content) {
        return isClear && head.length() + content.length() + mode.checkSize() <= Packet.MAX_LENGTH
                ? withBytes(device.codec().seal(head, mode, content, Key.NONE, 0))
                : this;
    }

    TamperedPacket withBytes(Bytes frame) {
        return read(device, frame).orElseGet(() -> new TamperedPacket(device, frame, sealed, false, Bytes.EMPTY));
    }

    /** Flips bits in a byte of its CRC or tag, the last being 1. */
    public TamperedPacket flipping(int fromEnd, int bits) {
        return withBytes(bytes.flip(bytes.length() - fromEnd, bits));
    }

    private RoutingCodec routing() {
        return new RoutingCodec(device.codec().dialect());
    }
}
