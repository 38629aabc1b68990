package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.acting;
import static dev.meshcert.umesh.faults.Tampers.receivingBytes;
import static dev.meshcert.umesh.faults.Tampers.sending;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.function.Predicate;

/** Defects in "Destination and source TID". */
final class TidFaults {
    private TidFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-ADDR-1");
        faults.add("stale-source-tid", "goes on sending from its first TID")
                .as(fromFirstTid(packet -> !packet.isRouting()));
        faults.add("stale-tid-in-uorp", "goes on sending uORP messages from its first TID")
                .as(fromFirstTid(TamperedPacket::isRouting));
        faults.add("stale-tid-in-mode-4", "goes on sending from its first TID in mode 4")
                .as(fromFirstTid(packet -> packet.mode() == Mode.CRC32));
        faults.add("stale-tid-in-errors", "goes on sending route errors from its first TID")
                .as(fromFirstTid(packet -> packet.carries(RouteError.class)));
        faults.add("broadcast-without-source", "leaves its TID out of a broadcast")
                .as(sending(packet -> packet.dtid() == null, TidFaults::withoutSource));
        faults.add("empty-without-source", "leaves its TID out of a packet that has no data")
                .as(sending(packet -> packet.data().isEmpty(), TidFaults::withoutSource));

        faults.breaking("UMESH-ADDR-d1");
        faults.add("high-group-first", "writes TIDs with their high bits first")
                .as(sending(
                        any -> true, packet -> packet.withHead(packet.header().encode(Dialect.PLUMCORE))));

        faults.breaking("UMESH-ADDR-d2");
        faults.add("tid-wraps-at-32-bits", "reads a TID of 2^32 + 1 as 1").as(receivingBytes(TidFaults::dropBit32));

        faults.breaking("UMESH-ADDR-d3");
        faults.add("unicast-as-broadcast", "broadcasts what it is to send to one neighbour")
                .as(acting(Actions.SEND, fields -> fields.without(Field.DTID)));
    }

    private static DeviceRecipe fromFirstTid(Predicate<TamperedPacket> which) {
        return sending(which, packet -> packet.from(packet.device().tids.get(0)));
    }

    private static TamperedPacket withoutSource(TamperedPacket packet) {
        Bytes head = packet.sealed().head();
        return packet.withHead(head.slice(
                0, head.length() - Dialect.DRAFT.integer(packet.stid().value()).length()));
    }

    /** Finds the five bytes of 2^32 + 1 in a packet with a CRC-16, and seals it anew as if they said 1. */
    private static Bytes dropBit32(Bytes frame) {
        int start = frame.indexOf(Dialect.DRAFT.integer((1L << 32) + 1));
        int end = start + Dialect.MAX_INTEGER_SIZE;
        int crc = frame.length() - Mode.CRC16.checkSize();
        if (start < 2 || end > crc || frame.length() > Packet.MAX_LENGTH) {
            return frame;
        }
        Bytes head = frame.slice(1, start).concat(Bytes.of(1));
        return new PacketCodec(Dialect.DRAFT).seal(head, Mode.CRC16, frame.slice(end, crc), Key.NONE, 0);
    }
}
