package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.receivingFrames;
import static dev.meshcert.umesh.faults.DeviceRecipe.sendingFrames;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/** Defects in "Destination and source TID". */
final class TidFaults {
    private TidFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "stale-source-tid",
                        "UMESH-ADDR-1",
                        "goes on sending from its first TID",
                        fromFirstTid((tamper, packet) -> !tamper.isRouting(packet))),
                new Fault(
                        "stale-tid-in-uorp",
                        "UMESH-ADDR-1",
                        "goes on sending uORP messages from its first TID",
                        fromFirstTid(PacketTamper::isRouting)),
                new Fault(
                        "stale-tid-in-mode-4",
                        "UMESH-ADDR-1",
                        "goes on sending from its first TID in mode 4",
                        fromFirstTid((tamper, packet) -> packet.header().mode() == Mode.CRC32)),
                new Fault(
                        "stale-tid-in-errors",
                        "UMESH-ADDR-1",
                        "goes on sending route errors from its first TID",
                        fromFirstTid((tamper, packet) ->
                                tamper.message(packet, RouteError.class).isPresent())),
                new Fault(
                        "broadcast-without-source",
                        "UMESH-ADDR-1",
                        "leaves its TID out of a broadcast",
                        sendingFrames((tamper, frame) -> Optional.of(tamper.packet(frame)
                                .filter(packet -> packet.header().dtid() == null)
                                .map(packet -> resealed(
                                        tamper,
                                        packet,
                                        packet.header().control().encode()))
                                .orElse(frame)))),
                new Fault(
                        "empty-without-source",
                        "UMESH-ADDR-1",
                        "leaves its TID out of a packet that has no data",
                        sendingFrames((tamper, frame) -> Optional.of(tamper.packet(frame)
                                .filter(packet -> packet.payload().isEmpty())
                                .map(packet -> resealed(tamper, packet, withoutSource(tamper, packet.header())))
                                .orElse(frame)))),
                new Fault(
                        "high-group-first",
                        "UMESH-ADDR-d1",
                        "writes TIDs with their high bits first",
                        sendingFrames((tamper, frame) -> Optional.of(tamper.packet(frame)
                                .map(packet ->
                                        resealed(tamper, packet, packet.header().encode(Dialect.PLUMCORE)))
                                .orElse(frame)))),
                new Fault(
                        "tid-wraps-at-32-bits",
                        "UMESH-ADDR-d2",
                        "reads a TID of 2^32 + 1 as 1",
                        receivingFrames(TidFaults::dropBit32)),
                new Fault(
                        "unicast-as-broadcast",
                        "UMESH-ADDR-d3",
                        "broadcasts what it is to send to one neighbour",
                        DeviceRecipe.acting(Actions.SEND, fields -> fields.without(Field.DTID))));
    }

    private static DeviceRecipe fromFirstTid(BiPredicate<PacketTamper, Packet> which) {
        return DeviceRecipe.sending((tamper, packet) -> Optional.of(
                which.test(tamper, packet)
                        ? SharedFlaws.withHeader(
                                packet, header -> new Header(header.control(), header.dtid(), tamper.tids.get(0)))
                        : packet));
    }

    static Bytes resealed(PacketTamper tamper, Packet packet, Bytes head) {
        return tamper.codec().seal(head, packet.header().mode(), packet.payload(), Key.NONE, 0);
    }

    /** Finds the five bytes of 2^32 + 1 in a packet with a CRC-16, and mends the packet as if they said 1. */
    private static Optional<Bytes> dropBit32(PacketTamper tamper, Bytes frame) {
        PacketCodec codec = tamper.codec();
        Bytes overlong = codec.dialect().integer((1L << 32) + 1);
        int size = overlong.length();
        int crc = frame.length() - Mode.CRC16.checkSize();
        for (int start = 2; start + size <= crc && frame.length() <= Packet.MAX_LENGTH; start++) {
            if (frame.slice(start, start + size).equals(overlong)) {
                Bytes head = frame.slice(1, start).concat(codec.dialect().integer(1));
                return Optional.of(codec.seal(head, Mode.CRC16, frame.slice(start + size, crc), Key.NONE, 0));
            }
        }
        return Optional.of(frame);
    }

    private static Bytes withoutSource(PacketTamper tamper, Header header) {
        Dialect dialect = tamper.codec().dialect();
        Bytes whole = header.encode(dialect);
        return whole.slice(
                0, whole.length() - dialect.integer(header.stid().value()).length());
    }
}
