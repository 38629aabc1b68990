package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/** Section 2.4.4: a forwarded message is the one that came in, with one more hop. This needs no view of the node. */
final class CopyRules {
    private static final int REMEMBERED = 128;

    private final Clock clock;

    /** The newest first. */
    private final Deque<RoutedMessage> transits = new ArrayDeque<>();

    CopyRules(Clock clock) {
        this.clock = clock;
    }

    RoutedMessage received(Forwardable message, int link, boolean padded) {
        RoutedMessage transit = new RoutedMessage(message, link, clock.now, padded);
        for (RoutedMessage earlier : transits) {
            if (hasSameHeader(earlier.message, message) && earlier.message.code() == message.code()) {
                boolean same = earlier.message.payload().equals(message.payload());
                transit.repeat |= same || message.type().hasCode();
                if ((same || message.type().hasCode()) && !clock.isSettled(earlier.time)) {
                    earlier.ambiguous = true;
                    transit.ambiguous = true;
                }
            }
        }
        transits.addFirst(transit);
        while (transits.size() > REMEMBERED
                && (clock.isSettled(transits.getLast().time) || transits.size() > 32 * REMEMBERED)) {
            transits.removeLast();
        }
        return transit;
    }

    /** The latest message that fits a test. */
    Optional<RoutedMessage> find(Predicate<RoutedMessage> test) {
        for (RoutedMessage transit : transits) {
            if (test.test(transit)) {
                return Optional.of(transit);
            }
        }
        return Optional.empty();
    }

    /**
     * Judges a message that the device did not start itself.
     *
     * @param hops how many nodes of the device a message from some link has passed when it leaves on this one
     * @return whether it is a copy, right or wrong, of one that came in
     */
    boolean sent(Forwardable copy, int link, IntUnaryOperator hops, OutputReport judgement) {
        Predicate<RoutedMessage> same = transit -> hasSameHeader(transit.message, copy)
                && transit.message.code() == copy.code()
                && transit.message.payload().equals(copy.payload());
        Predicate<RoutedMessage> sameLimit = same.and(transit -> transit.message.hopLimit() == copy.hopLimit());
        RoutedMessage original = find(sameLimit.and(
                        transit -> copy.hopCount() == transit.message.hopCount() + hops.applyAsInt(transit.link)))
                .or(() -> find(sameLimit))
                .or(() -> find(same))
                .orElse(null);
        if (original == null) {
            return false;
        }
        original.copies.add(link);
        Forwardable came = original.message;
        int added = hops.applyAsInt(original.link);
        judgement.require(came.hopLimit() == copy.hopLimit(), "AMP-2.4.4-d1", "the hop limit with which it came");
        judgement.require(
                came.hopCount() < came.hopLimit(), "AMP-2.4.4-10", "no copy of a message that has used up its hops");
        if (came.hopCount() < came.hopLimit()) {
            judgement.require(
                    copy.hopCount() == came.hopCount() + added,
                    added == 1 ? "AMP-2.4.4-3" : "AMP-2.6-4",
                    "a hop count that has grown by one for each node passed");
        }
        return true;
    }

    /** Sections 2.3.1 and 3.1: a message with a reserved address goes no further. */
    boolean isForbiddenCopy(Message message, OutputReport judgement) {
        if (!(message instanceof Forwardable copy)
                || (message.source().isValid() && message.destination().isValid())
                || find(transit -> hasSameHeader(transit.message, copy) && !clock.isSettled(transit.time))
                        .isEmpty()) {
            return false;
        }
        judgement.require(false, "AMP-3.1-5", "no copy of a message with a reserved address");
        if (message.source().equals(Address.INVALID) || message.destination().equals(Address.INVALID)) {
            judgement.require(false, "AMP-2.3.1-2", "no copy of a message with the invalid address");
        }
        return true;
    }

    private static boolean hasSameHeader(Forwardable one, Forwardable other) {
        return one.source().equals(other.source())
                && one.type() == other.type()
                && one.destination().equals(other.destination());
    }
}
