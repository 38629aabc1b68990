package dev.meshcert.capture.select;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.capture.decode.Hop;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.device.Envelope;

/**
 * Tells a message that its sender built again from one that was merely carried again. It remembers the latest
 * messages in a ring of plain arrays, chained by fingerprint, since it is asked about every one.
 */
public final class DuplicateDetector {
    /** No mesh is deeper, so relays lower a hop limit by no more. */
    public static final int MOST_RELAYS = 32;

    private static final int CAPACITY = 1 << 16;

    /** With so many, most searches end at an empty chain and miss the processor's cache only once. */
    private static final int CHAINS = 4 * CAPACITY;

    private static final long MIXER = 0x9e3779b97f4a7c15L;

    /** A frame for a sleeping node may be retried at its next poll. */
    private static final long RETRY_MICROS = 60_000_000;

    /** With no sequence number to go by, a repeat that is quicker than a protocol's timeout is the link's. */
    private static final long QUICK_REPEAT_MICROS = 500_000;

    /** A radio that gets no acknowledgement has tried again by then. */
    private static final long LINK_RETRY_MICROS = 100_000;

    /** What a datagram is to those before it. */
    public enum Repeat {
        NONE,
        COPY,
        /** It may have been carried again or sent again, and the capture cannot tell which. */
        PERHAPS
    }

    /**
     * How a datagram compares with the earlier ones.
     *
     * @param nearer whether it shows better than the earlier copy how the message was sent
     * @param perhapsRetry whether only its sequence number, which damage may have changed, makes it a new one
     */
    public record Match(Repeat repeat, long fingerprint, boolean nearer, boolean perhapsRetry) {
        static final Match NONE = new Match(Repeat.NONE, 0, false, false);
    }

    /** Entries are numbered from 1, so that 0 ends a chain. */
    private final long[] newestInChain = new long[CHAINS];

    private final long[] olderInChain = new long[CAPACITY];
    private final long[] prints = new long[CAPACITY];
    private final long[] stations = new long[CAPACITY];
    private final int[] interfaces = new int[CAPACITY];
    private final short[] wrappings = new short[CAPACITY];
    private final long[] times = new long[CAPACITY];
    private final int[] sequences = new int[CAPACITY];
    private final boolean[] relayed = new boolean[CAPACITY];
    private final boolean[] unchecked = new boolean[CAPACITY];
    private long count;

    /**
     * Compares a datagram with the earlier ones, and remembers it if it is new.
     *
     * @param source a recorded one has no link layer, and its datagrams are compared only with each other
     */
    Match hear(Datagram datagram, CapturedPacket packet, FrameSource source) {
        Envelope envelope = datagram.envelope();
        long print = fingerprint(envelope, datagram.payload(), source);
        int earlier = find(print);
        boolean perhapsRetry = false;
        if (earlier >= 0) {
            if (envelope.destination().isMulticast() && !envelope.destination().isLinkLocalMulticast()) {
                return new Match(Repeat.COPY, print, false, false);
            }
            Repeat repeat = source.isRecorded() ? Repeat.NONE : compare(datagram, packet, earlier);
            if (repeat != Repeat.NONE) {
                boolean nearer = isNearer(datagram, earlier);
                if (nearer) {
                    remember(datagram, packet, earlier);
                }
                return new Match(repeat, print, nearer, false);
            }
            perhapsRetry = (unchecked[earlier] || datagram.hop().unchecked())
                    && Math.abs(packet.micros() - times[earlier]) <= LINK_RETRY_MICROS;
        }
        int slot = slotOf(++count);
        olderInChain[slot] = newestInChain[chainOf(print)];
        newestInChain[chainOf(print)] = count;
        prints[slot] = print;
        remember(datagram, packet, slot);
        return new Match(Repeat.NONE, print, false, perhapsRetry);
    }

    private void remember(Datagram datagram, CapturedPacket packet, int slot) {
        stations[slot] = datagram.hop().station();
        interfaces[slot] = packet.origin().id();
        wrappings[slot] = wrapping(datagram.envelope());
        times[slot] = packet.micros();
        sequences[slot] = datagram.hop().sequence();
        relayed[slot] = datagram.isFromRelay();
        unchecked[slot] = datagram.hop().unchecked();
    }

    /** Whether the earlier frame was a relayed or damaged copy of this one. */
    private boolean isNearer(Datagram datagram, int earlier) {
        if (datagram.isFromRelay() != relayed[earlier]) {
            return relayed[earlier];
        }
        int gained = datagram.envelope().hopLimit() - (wrappings[earlier] >> 1);
        boolean otherStation = !datagram.hop().radio() || datagram.hop().station() != stations[earlier];
        return gained > 0 && (unchecked[earlier] || (otherStation && gained <= MOST_RELAYS));
    }

    private Repeat compare(Datagram datagram, CapturedPacket packet, int earlier) {
        Hop hop = datagram.hop();
        if (hop.relayed() || relayed[earlier] != datagram.isFromRelay() || hop.station() != stations[earlier]) {
            return Repeat.COPY;
        }
        boolean numbered = hop.sequence() != Hop.NO_SEQUENCE;
        long gap = packet.micros() - times[earlier];
        boolean quick = Math.abs(gap) <= QUICK_REPEAT_MICROS;
        if (hop.sequence() != sequences[earlier]) {
            return numbered && sequences[earlier] != Hop.NO_SEQUENCE ? Repeat.NONE : Repeat.PERHAPS;
        }
        if (packet.origin().id() != interfaces[earlier]) {
            // Two sniffers' clocks need not agree, but one sniffer's files, appended, are two interfaces as well.
            return numbered || quick ? Repeat.COPY : Repeat.PERHAPS;
        }
        if (numbered ? gap > RETRY_MICROS : !quick) {
            return Repeat.NONE;
        }
        // A link does not retry a broadcast later, but a node that restarts may number its frames as it did before.
        boolean polled = gap > 0 && !datagram.envelope().destination().isMulticast();
        boolean untimed = !numbered && packet.micros() == 0;
        boolean unchanged = wrapping(datagram.envelope()) == wrappings[earlier];
        return (quick || polled) && !untimed && unchanged ? Repeat.COPY : Repeat.PERHAPS;
    }

    /** What a retransmission keeps and a router may change. */
    private static short wrapping(Envelope envelope) {
        return (short) (envelope.hopLimit() << 1 | (envelope.linkSecured() ? 1 : 0));
    }

    private int find(long print) {
        long entry = newestInChain[chainOf(print)];
        for (; entry > 0 && count - entry < CAPACITY; entry = olderInChain[slotOf(entry)]) {
            if (prints[slotOf(entry)] == print) {
                return slotOf(entry);
            }
        }
        return -1;
    }

    private static int chainOf(long print) {
        return (int) print & (CHAINS - 1);
    }

    private static int slotOf(long number) {
        return (int) number & (CAPACITY - 1);
    }

    /** Leaves out the hop limit, which a router changes, and ports that only damage could make differ. */
    private static long fingerprint(Envelope envelope, Bytes payload, FrameSource source) {
        long ports = source.port().isPresent() ? 0 : (long) envelope.sourcePort() << 16 | envelope.destinationPort();
        long print = mix(mix(source.episode(), payload.length()), ports);
        print = mix(mix(print, envelope.source().prefix()), envelope.source().interfaceId());
        print = mix(
                mix(print, envelope.destination().prefix()),
                envelope.destination().interfaceId());
        for (int i = 0; i < payload.length(); i++) {
            print = mix(print, payload.at(i));
        }
        return print;
    }

    private static long mix(long print, long value) {
        long product = (print ^ value) * MIXER;
        return product ^ product >>> 29;
    }
}
