package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.tamper.MessageFormat;
import dev.meshcert.tamper.Tamper;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Tamper} in uMesh's terms. It follows the device's TIDs, keys and searches. */
public class UmeshTamper extends Tamper<TamperedPacket> {
    /** Every TID that the stack has drawn. */
    final List<Tid> tids = new ArrayList<>();

    /** The keys that the host has installed. */
    final Map<KeySlot, Key> keys = new LinkedHashMap<>();

    /** Whether a search has begun since the last one ended. */
    protected boolean searching;

    /** Whether the stack is handling a packet, so that a request from it is another node's. */
    protected boolean relaying;

    private long drawn;
    private Parts parts = new Parts();
    private PacketCodec codec = new PacketCodec(Dialect.DRAFT);

    final Stack around(UmeshFirmware sound, Platform board, Fields configuration) {
        parts = sound.parts();
        codec = Terms.packetCodec(sound.settings());
        MessageFormat<TamperedPacket> format = new MessageFormat<>() {
            @Override
            public Optional<TamperedPacket> decode(Frame frame) {
                return TamperedPacket.read(UmeshTamper.this, frame.data());
            }

            @Override
            public Frame encode(int link, TamperedPacket packet) {
                return new Frame(link, packet.bytes());
            }
        };
        return around(board, format, platform -> sound.boot(platform, configuration));
    }

    protected final Parts parts() {
        return parts;
    }

    final PacketCodec codec() {
        return codec;
    }

    @Override
    protected final void receiving(Frame frame, TamperedPacket packet) {
        relaying = true;
        received(packet);
        relaying = false;
    }

    protected void received(TamperedPacket packet) {
        feed(0, packet);
    }

    @Override
    protected final void sending(Frame frame, TamperedPacket packet) {
        sent(packet);
    }

    protected void sent(TamperedPacket packet) {
        emit(0, packet);
    }

    @Override
    public final void act(Input.Action action) {
        acted(action.name(), action.fields());
        searching |= action.name().equals(Actions.DISCOVER);
    }

    protected void acted(String action, Fields fields) {
        stack().act(new Input.Action(action, fields));
        if (action.equals(Actions.INSTALL_KEY)) {
            keys.put(Formats.keySlot(fields), Formats.key(fields));
        }
    }

    @Override
    protected final void report(String event, Fields fields) {
        if (event.equals(Events.TID)) {
            tids.add(Formats.tid(fields, Field.TID));
            drawn = board().now();
        }
        searching &= !event.equals(Events.ROUTE) && !event.equals(Events.NO_ROUTE);
        reported(event, fields);
    }

    protected void reported(String event, Fields fields) {
        super.report(event, fields);
    }

    protected final Tid tid() {
        return tids.get(tids.size() - 1);
    }

    final long tidAge() {
        return board().now() - drawn;
    }

    /** A packet of the tamper's own, from the device and in mode 1. */
    protected final TamperedPacket packet(int l3, @Nullable Tid dtid, Bytes data) {
        Packet packet = new Packet(Header.of(Mode.CRC16, l3, dtid, tid()), data);
        return TamperedPacket.read(this, codec.encode(packet, Key.NONE, 0)).orElseThrow();
    }

    protected final TamperedPacket packet(@Nullable Tid dtid, RoutingMessage message) {
        return packet(parts.uorpL3(), dtid, Bytes.EMPTY).carrying(message);
    }

    final Key key(KeySlot slot) {
        return keys.getOrDefault(slot, Key.NONE);
    }

    final void install(KeySlot slot, Key key) {
        stack().act(new Input.Action(Actions.INSTALL_KEY, Formats.installation(slot, key)));
    }

    /** Installing a key again sets its counter back to 0. */
    final void rewind(KeySlot slot) {
        if (keys.containsKey(slot)) {
            install(slot, key(slot));
        }
    }

    final void rewindAll() {
        keys.keySet().forEach(this::rewind);
    }
}
