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

    /** Entries are numbered from 1, so that 0 ends a chain. */
    private final long[] newestInChain = new long[CHAINS];

    private final long[] olderInChain = new long[CAPACITY];
    private final long[] prints = new long[CAPACITY];
    private final long[] paths = new long[CAPACITY];
    private final long[] times = new long[CAPACITY];
    private final int[] sequences = new int[CAPACITY];
    private long count;

    /**
     * Whether the datagram is a copy of an earlier one.
     *
     * @param episode 0 in a sniffer's capture. Any other has no link layer, and its datagrams are compared only with
     *     each other.
     */
    boolean isCopy(Datagram datagram, Packet packet, int episode) {
        Envelope envelope = datagram.envelope();
        Hop hop = datagram.hop();
        boolean flooded =
                envelope.destination().isMulticast() && !envelope.destination().isLinkLocalMulticast();
        long print = fingerprint(envelope, datagram.payload(), episode);
        long path = mix(mix(0, packet.origin().id()), hop.station());
        int earlier = find(print);
        if (earlier >= 0) {
            long gap = Math.abs(packet.micros() - times[earlier]);
            boolean retried = hop.sequence() == sequences[earlier]
                    && gap <= (hop.sequence() == Hop.NO_SEQUENCE ? QUICK_REPEAT_MICROS : RETRY_MICROS);
            // Two sniffers' clocks need not agree, so time says nothing about another path.
            if (flooded || (episode == 0 && (retried || hop.relayed() || path != paths[earlier]))) {
                return true;
            }
        }
        int slot = slotOf(++count);
        olderInChain[slot] = newestInChain[chainOf(print)];
        newestInChain[chainOf(print)] = count;
        prints[slot] = print;
        paths[slot] = path;
        times[slot] = packet.micros();
        sequences[slot] = hop.sequence();
        return false;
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
