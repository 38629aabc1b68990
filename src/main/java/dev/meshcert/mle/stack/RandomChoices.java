package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import java.util.random.RandomGenerator;

/** Every choice that the draft wants made at random. */
public class RandomChoices {
    private final RandomGenerator random;

    public RandomChoices(Node node) {
        this.random = node.platform().random();
    }

    /** Section 6.4: each Challenge is new and random. */
    public Bytes challenge(int length) {
        return Bytes.random(random, length);
    }

    /** Section 7: the answer to a multicast waits, so that the neighbours do not all speak at once. */
    public long responseDelay(Datagram request) {
        return request.isMulticast() ? random.nextLong(Network.MAX_RESPONSE_DELAY) : 0;
    }

    /** Section 7: a retransmission timeout is scaled by 0.9 to 1.1. */
    public long retransmissionTimeout(long nominal) {
        return Math.round(nominal * random.nextDouble(0.9, 1.1));
    }

    public long advertisementGap(long longest) {
        return Math.round(longest * random.nextDouble(0.75, 1));
    }
}
