package dev.meshcert.capture;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.capture.net.Datagram;
import dev.meshcert.capture.net.Hop;
import dev.meshcert.device.Envelope;

/**
 * Tells a message that its sender built again from one that was merely carried again. It remembers the latest
 * messages in a ring of plain arrays, chained by fingerprint, since it is asked about every one.
 */
final class Echoes {
    private static final int CAPACITY = 1 << 16;

    /** With so many, most searches end at an empty chain and miss the processor's cache only once. */
    private static final int CHAINS = 4 * CAPACITY;

    private static final long MIXER = 0x9e3779b97f4a7c15L;

    /** A frame for a sleeping node may be retried at its next poll. */
    private static final long RETRY_MICROS = 60_000_000;

    /** With no sequence number to go by, a repeat that is quicker than a protocol's timeout is the link's. */
    private static final long QUICK_REPEAT_MICROS = 500_000;

    /** What a datagram is to those before it. */
    enum Echo {
        NONE,
        COPY,
        /** It may have been carried again or sent again, and the capture cannot tell which. */
        PERHAPS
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
    private long count;

    /**
     * Compares a datagram with the earlier ones, and remembers it if it is new.
     *
     * @param episode 0 in a sniffer's capture. Any other has no link layer, and its datagrams are compared only with
     *     each other.
     */
    Echo hear(Datagram datagram, Packet packet, int episode) {
        Envelope envelope = datagram.envelope();
        Hop hop = datagram.hop();
        long print = fingerprint(envelope, datagram.payload(), episode);
        int earlier = find(print);
        if (earlier >= 0) {
            if (envelope.destination().isMulticast() && !envelope.destination().isLinkLocalMulticast()) {
                return Echo.COPY;
            }
            Echo echo = episode == 0 ? compare(datagram, packet, earlier) : Echo.NONE;
            if (echo != Echo.NONE) {
                return echo;
            }
        }
        int slot = slotOf(++count);
        olderInChain[slot] = newestInChain[chainOf(print)];
        newestInChain[chainOf(print)] = count;
        prints[slot] = print;
        stations[slot] = hop.station();
        interfaces[slot] = packet.origin().id();
        wrappings[slot] = wrapping(envelope);
        times[slot] = packet.micros();
        sequences[slot] = hop.sequence();
        return Echo.NONE;
    }

    private Echo compare(Datagram datagram, Packet packet, int earlier) {
        Hop hop = datagram.hop();
        if (hop.relayed() || hop.station() != stations[earlier]) {
            return Echo.COPY;
        }
        boolean numbered = hop.sequence() != Hop.NO_SEQUENCE;
        long gap = packet.micros() - times[earlier];
        boolean quick = Math.abs(gap) <= QUICK_REPEAT_MICROS;
        if (hop.sequence() != sequences[earlier]) {
            return numbered && sequences[earlier] != Hop.NO_SEQUENCE ? Echo.NONE : Echo.PERHAPS;
        }
        if (packet.origin().id() != interfaces[earlier]) {
            // Two sniffers' clocks need not agree, but one sniffer's files, appended, are two interfaces as well.
            return numbered || quick ? Echo.COPY : Echo.PERHAPS;
        }
        if (numbered ? gap > RETRY_MICROS : !quick) {
            return Echo.NONE;
        }
        // A link does not retry a broadcast later, but a node that restarts may number its frames as it did before.
        boolean polled = gap > 0 && !datagram.envelope().destination().isMulticast();
        boolean untimed = !numbered && packet.micros() == 0;
        boolean unchanged = wrapping(datagram.envelope()) == wrappings[earlier];
        return (quick || polled) && !untimed && unchanged ? Echo.COPY : Echo.PERHAPS;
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

    /** Leaves out the hop limit, which a router changes. */
    private static long fingerprint(Envelope envelope, Bytes payload, int episode) {
        long print = mix(episode, (long) payload.length() << 32 | (long) envelope.sourcePort() << 16);
        print = mix(print, envelope.destinationPort());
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
