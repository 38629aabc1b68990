package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The value of a Link Quality TLV (section 6.8). Reserved bits are passed over, and sent as zeros.
 *
 * @param complete whether every neighbouring router is listed
 * @param addressSize the bytes in each neighbour's address, 1 to 16
 */
public record LinkQuality(boolean complete, int addressSize, List<Entry> entries) {
    public static final int PERFECT_IDR = 0x20;
    public static final int UNUSABLE_IDR = 0xff;
    public static final int EUI64_SIZE = 8;

    private static final int COMPLETE = 0x80;
    private static final int INCOMING = 0x80;
    private static final int OUTGOING = 0x40;
    private static final int PRIORITY = 0x20;

    /**
     * What the sender reports of one neighbour.
     *
     * @param incoming the sender's Receive State
     * @param outgoing the sender's Transmit State
     * @param idr 32 times the inverse delivery ratio
     */
    public record Entry(boolean incoming, boolean outgoing, boolean priority, int idr, Bytes address) {}

    public LinkQuality {
        entries = List.copyOf(entries);
    }

    public static Bytes addressOf(long eui64) {
        return new ByteWriter().bigEndian(EUI64_SIZE, eui64).toBytes();
    }

    public static LinkQuality decode(Bytes value) throws MalformedException {
        ByteReader in = new ByteReader(value);
        int head = in.u8("the Link Quality header");
        int addressSize = (head & 0x0f) + 1;
        List<Entry> entries = new ArrayList<>();
        while (in.hasMore()) {
            int flags = in.u8("a neighbour's flags");
            int idr = in.u8("a neighbour's IDR");
            Bytes address = in.take(addressSize, "a neighbour's address");
            entries.add(
                    new Entry((flags & INCOMING) != 0, (flags & OUTGOING) != 0, (flags & PRIORITY) != 0, idr, address));
        }
        return new LinkQuality((head & COMPLETE) != 0, addressSize, entries);
    }

    /** A message's first Link Quality TLV, if it has one that is well formed. */
    public static Optional<LinkQuality> in(Message message) {
        Optional<Bytes> value = message.find(Tlv.LINK_QUALITY);
        try {
            return value.isPresent() ? Optional.of(decode(value.get())) : Optional.empty();
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    public Tlv toTlv() {
        ByteWriter out = new ByteWriter().u8((complete ? COMPLETE : 0) | (addressSize - 1));
        for (Entry entry : entries) {
            out.u8((entry.incoming ? INCOMING : 0) | (entry.outgoing ? OUTGOING : 0) | (entry.priority ? PRIORITY : 0))
                    .u8(entry.idr)
                    .bytes(entry.address);
        }
        return new Tlv(Tlv.LINK_QUALITY, out.toBytes());
    }

    /** The entry for a node that has these link-layer addresses. */
    public Optional<Entry> entryFor(List<Bytes> addresses) {
        return entries.stream()
                .filter(entry -> addresses.contains(entry.address))
                .findFirst();
    }
}
