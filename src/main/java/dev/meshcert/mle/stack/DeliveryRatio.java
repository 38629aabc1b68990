package dev.meshcert.mle.stack;

import dev.meshcert.mle.wire.LinkQuality;

/**
 * Estimates a link's IDR (section 6.8) from which of the neighbour's last 64 frame counters arrived. The neighbour's
 * unicasts to other nodes look like losses, so the estimate is high while those are frequent.
 */
final class DeliveryRatio {
    /** Bit n is set if the message n before the newest arrived. */
    private long arrivals = 1;

    /** Notes a message whose counter is {@code step} above the last one. */
    void arrived(long step) {
        // A leap past the whole window is a restart, which tells nothing about the link.
        arrivals = step >= Long.SIZE ? 1 : arrivals << step | 1;
    }

    int idr() {
        int sent = Long.SIZE - Long.numberOfLeadingZeros(arrivals);
        return Math.min(LinkQuality.UNUSABLE_IDR, LinkQuality.PERFECT_IDR * sent / Long.bitCount(arrivals));
    }
}
