package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Envelope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns UDP datagrams into frames, for any number of stations. A datagram goes from the EUI-64 in its source address to
 * that in its destination, and a multicast goes to all.
 */
public final class LowpanEncoder {
    /** What fits IPv6's minimum MTU, which is all that 6LoWPAN promises. */
    public static final int LONGEST_PAYLOAD = 1280 - IphcWriter.EXPANDED_LENGTH;

    private static final int MOST_STATIONS = 4096;
    private static final int FIRST_HEADER = 4;
    private static final int LATER_HEADER = 5;
    private static final int OFFSET_UNIT = 8;

    private final boolean asksForAcks;
    private final int firstSequence;

    /** Each station counts for itself: a receiver may take a recurring number for a retry. */
    private final Map<Long, Integer> sequences = new HashMap<>();

    private long counter;
    private int tag;

    public LowpanEncoder(boolean asksForAcks, int firstSequence, long firstCounter) {
        this.asksForAcks = asksForAcks;
        this.firstSequence = firstSequence;
        this.counter = firstCounter;
    }

    /** One frame, or the fragments of RFC 4944 in order. The key, if there is one, secures each. */
    public List<Bytes> frames(Envelope envelope, Bytes payload, int pan, @Nullable LinkKey key) {
        if (payload.length() > LONGEST_PAYLOAD) {
            throw new IllegalArgumentException("6LoWPAN carries at most " + LONGEST_PAYLOAD + " bytes of UDP payload");
        }
        long source = envelope.source().eui64();
        boolean multicast = envelope.destination().isMulticast();
        MacAddress to = multicast
                ? MacHeader.BROADCAST
                : new MacAddress(MacAddress.EXTENDED, envelope.destination().eui64());
        Bytes headers = IphcWriter.headers(envelope, payload, new MacAddress(MacAddress.EXTENDED, source), to);
        List<Bytes> frames = new ArrayList<>();
        for (Bytes part : parts(headers, payload, new MacHeader(0, pan, to, source, false).room(key))) {
            MacHeader header = new MacHeader(nextSequence(source), pan, to, source, asksForAcks && !multicast);
            frames.add(key == null ? header.plain(part) : header.secured(part, key, counter++));
        }
        return frames;
    }

    private int nextSequence(long source) {
        if (sequences.size() == MOST_STATIONS && !sequences.containsKey(source)) {
            sequences.clear();
        }
        return sequences.merge(source, firstSequence, (last, first) -> last + 1) & 0xff;
    }

    /** Sizes and offsets count the headers as if they were not compressed. */
    private List<Bytes> parts(Bytes headers, Bytes payload, int room) {
        if (headers.length() + payload.length() <= room) {
            return List.of(headers.concat(payload));
        }
        tag++;
        int size = IphcWriter.EXPANDED_LENGTH + payload.length();
        int taken = (room - FIRST_HEADER - headers.length()) / OFFSET_UNIT * OFFSET_UNIT;
        List<Bytes> parts = new ArrayList<>();
        parts.add(fragment(Dispatch.FIRST_FRAGMENT, size)
                .bytes(headers)
                .bytes(payload.slice(0, taken))
                .toBytes());
        int step = (room - LATER_HEADER) / OFFSET_UNIT * OFFSET_UNIT;
        for (int at = taken; at < payload.length(); at += step) {
            parts.add(fragment(Dispatch.LATER_FRAGMENT, size)
                    .u8((IphcWriter.EXPANDED_LENGTH + at) / OFFSET_UNIT)
                    .bytes(payload.slice(at, Math.min(at + step, payload.length())))
                    .toBytes());
        }
        return parts;
    }

    private ByteWriter fragment(int dispatch, int size) {
        return new ByteWriter().bigEndian(2, dispatch << 8 | size).bigEndian(2, tag);
    }
}
