package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.stack.Design;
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

/** Stands around a sound stack, for one boot. Each hook passes its argument on unless it is overridden. */
class Tap {
    /** The board on one side and the stack on the other. */
    record Wiring(Platform platform, Stack stack, Timers timers, Design design, PacketCodec codec) {}

    final Wiring wiring;

    /** Every TID that the stack has drawn. */
    final List<Tid> tids = new ArrayList<>();

    /** The stack's timers do not run before this time. */
    long asleepUntil = Long.MIN_VALUE;

    Tap(Wiring wiring) {
        this.wiring = wiring;
    }

    void started() {}

    void received(Bytes frame) {
        wiring.stack().receive(new Frame(0, frame));
    }

    void acted(String action, Fields fields) {
        wiring.stack().act(new Input.Action(action, fields));
    }

    void sent(Bytes frame) {
        wiring.platform().transmit(new Frame(0, frame));
    }

    void reported(String event, Fields fields) {
        wiring.platform().report(event, fields);
    }

    final Tid tid() {
        return tids.get(tids.size() - 1);
    }

    final boolean isPreviousTid(@Nullable Tid dtid) {
        return tids.size() > 1 && tids.get(tids.size() - 2).equals(dtid) && !tid().equals(dtid);
    }

    final Optional<Header> header(Bytes frame) {
        return sealed(frame).map(SealedPacket::header);
    }

    final Optional<SealedPacket> sealed(Bytes frame) {
        try {
            return Optional.of(wiring.codec().parse(frame));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    /** A tap has no keys, so it reads modes 0, 1 and 4 only. */
    final Optional<Packet> packet(Bytes frame) {
        try {
            var parsed = wiring.codec().parse(frame);
            return parsed.header().mode().keyed()
                    ? Optional.empty()
                    : Optional.of(wiring.codec().open(parsed, Key.NONE, 0));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    final boolean isRouting(Packet packet) {
        return packet.header().l3() == wiring.design().uorpL3()
                && !packet.payload().isEmpty();
    }

    final <M extends RoutingMessage> Optional<M> message(Packet packet, Class<M> type) {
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

    final <M extends RoutingMessage> Optional<M> message(Bytes frame, Class<M> type) {
        return packet(frame).flatMap(packet -> message(packet, type));
    }

    final Packet carrying(Packet packet, RoutingMessage message) {
        return new Packet(packet.header(), routing().encode(message));
    }

    /** The packet as the device would send it to a neighbour, or to all. */
    final Packet readdressed(Packet packet, @Nullable Tid dtid) {
        return new Packet(Header.of(packet.header().mode(), packet.header().l3(), dtid, tid()), packet.payload());
    }

    /** Empty for a packet that has outgrown the Length byte. */
    final Optional<Bytes> encode(Packet packet) {
        return wiring.codec().length(packet) > Packet.MAX_LENGTH
                ? Optional.empty()
                : Optional.of(wiring.codec().encode(packet, Key.NONE, 0));
    }

    private RoutingCodec routing() {
        return new RoutingCodec(wiring.codec().dialect());
    }
}
