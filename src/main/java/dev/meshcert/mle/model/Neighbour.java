package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Rules;
import org.jspecify.annotations.Nullable;

/** What the device may believe of one neighbour. */
final class Neighbour {
    final Ipv6Address address;
    final LinkState receive = new LinkState(Rules.RECEIVE_STATE);
    final LinkState transmit = new LinkState(Rules.TRANSMIT_STATE);
    final IncomingCounter counter = new IncomingCounter();
    final LinkTimeout timeout = new LinkTimeout();

    /** Whether a handshake has ended well, and no other has begun. The link may have been dropped since. */
    boolean established;

    /** Counts the lawful reasons that the device has had to drop the neighbour. */
    int disturbances;

    /** Counts the requests and accepts that may have set the Receive State. */
    int grants;

    /** When the device last showed that the link is up. */
    long confirmedAt = Declarations.NEVER;

    /** When any frame last passed between the two. */
    long lastContact = Declarations.NEVER;

    /** Until then the device may answer it in any way, having had a message that can be read in several. */
    long unpredictableUntil = Declarations.NEVER;

    /** Whether it says that it is no router, or that its receiver sleeps, so that frames for it may be held back. */
    boolean sleepy;

    boolean hasAdvertised;
    boolean hasAccepted;

    /** The address size of the last list that named it, or 0. */
    int listedWithSize;

    @Nullable
    Bytes shortAddress;

    /** Whether a list of short addresses may name it wrongly, since it has had several or shares one. */
    boolean aliased;

    /** How much of the table's history has been applied to it; see {@link NeighbourTable#update}. */
    int evictionsSeen;

    int suspectEvictionsSeen;

    Neighbour(Ipv6Address address) {
        this.address = address;
    }

    boolean isLinked() {
        return established && receive.isCertainly(true);
    }

    /**
     * The device may have discarded the link (section 3). A report of I=1 will show that it has not.
     *
     * @param flaw what it is to be blamed for if it has, or null
     */
    void mayBeDropped(long settledAt, @Nullable Flaw flaw) {
        receive.mayTake(false, settledAt, flaw);
        transmit.mayTake(false, settledAt, flaw);
        counter.forgetAsStranger();
        disturbances++;
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
