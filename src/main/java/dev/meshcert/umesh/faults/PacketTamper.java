package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.tamper.MessageFormat;
import dev.meshcert.tamper.Tamper;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Tamper} in uMesh's terms: there is one link, and a packet's header can be read without its key. */
public class PacketTamper extends Tamper<Bytes> {
    private static final MessageFormat<Bytes> FRAMES = new MessageFormat<>() {
        @Override
        public Optional<Bytes> decode(Frame frame) {
            return Optional.of(frame.data());
        }

        @Override
        public Frame encode(int link, Bytes frame) {
            return new Frame(link, frame);
        }
    };

    /** Every TID that the stack has drawn. */
    final List<Tid> tids = new ArrayList<>();

    private long drawn;
    private Parts parts = new Parts();
    private PacketCodec codec = new PacketCodec(Dialect.DRAFT);

    final Stack around(UmeshFirmware sound, Platform board, Fields configuration) {
        parts = sound.parts();
        codec = Terms.packetCodec(sound.settings());
        return around(board, FRAMES, platform -> sound.boot(platform, configuration));
    }

    protected final Parts parts() {
        return parts;
    }

    protected final PacketCodec codec() {
        return codec;
    }

    @Override
    public final void start() {
        super.start();
        started();
    }

    protected void started() {}

    @Override
    public final void receive(Frame frame) {
        received(frame.data());
    }

    protected void received(Bytes frame) {
        feed(0, frame);
    }

    @Override
    public final void act(Input.Action action) {
        acted(action.name(), action.fields());
    }

    protected void acted(String action, Fields fields) {
        super.act(new Input.Action(action, fields));
    }

    @Override
    protected final void transmit(Frame frame) {
        sent(frame.data());
    }

    protected void sent(Bytes frame) {
        emit(0, frame);
    }

    @Override
    protected final void report(String event, Fields fields) {
        if (event.equals(Events.TID)) {
            tids.add(Formats.tid(fields, Field.TID));
            drawn = board().now();
        }
        reported(event, fields);
    }

    protected void reported(String event, Fields fields) {
        super.report(event, fields);
    }

    final long tidAge() {
        return board().now() - drawn;
    }

    protected final Tid tid() {
        return tids.get(tids.size() - 1);
    }

    protected final boolean isPreviousTid(@Nullable Tid dtid) {
        return tids.size() > 1 && tids.get(tids.size() - 2).equals(dtid) && !tid().equals(dtid);
    }

    protected final Optional<Header> header(Bytes frame) {
        return sealed(frame).map(SealedPacket::header);
    }

    protected final Optional<SealedPacket> sealed(Bytes frame) {
        try {
            return Optional.of(codec().parse(frame));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    /** A tamper has no keys, so it reads modes 0, 1 and 4 only. */
    protected final Optional<Packet> packet(Bytes frame) {
        try {
            var parsed = codec().parse(frame);
            return parsed.header().mode().keyed() ? Optional.empty() : Optional.of(codec().open(parsed, Key.NONE, 0));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    protected final boolean isRouting(Packet packet) {
        return packet.header().l3() == parts().uorpL3() && !packet.payload().isEmpty();
    }

    protected final <M extends RoutingMessage> Optional<M> message(Packet packet, Class<M> type) {
        try {
            return isRouting(packet)
                    ? Optional.of(routing().decode(packet.payload()))
                            .filter(type::isInstance)
                            .map(type::cast)
                    : Optional.empty();
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    protected final <M extends RoutingMessage> Optional<M> message(Bytes frame, Class<M> type) {
        return packet(frame).flatMap(packet -> message(packet, type));
    }

    protected final Packet carrying(Packet packet, RoutingMessage message) {
        return new Packet(packet.header(), routing().encode(message));
    }

    /** The packet as the device would send it to a neighbour, or to all. */
    protected final Packet readdressed(Packet packet, @Nullable Tid dtid) {
        return new Packet(Header.of(packet.header().mode(), packet.header().l3(), dtid, tid()), packet.payload());
    }

    /** Empty for a packet that has outgrown the Length byte. */
    protected final Optional<Bytes> encode(Packet packet) {
        return codec().length(packet) > Packet.MAX_LENGTH
                ? Optional.empty()
                : Optional.of(codec().encode(packet, Key.NONE, 0));
    }

    private RoutingCodec routing() {
        return new RoutingCodec(codec().dialect());
    }
}
