package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Message.Forwardable;
import java.util.Set;
import java.util.TreeSet;

/** A data or routing message that the device was given, and what it has done with it so far. */
final class RoutedMessage {
    final Forwardable message;
    final int link;
    final long time;
    final boolean padded;

    /** The links on which it was passed on. */
    final Set<Integer> copies = new TreeSet<>();

    /** The links on which it was acknowledged or replied to. */
    final Set<Integer> answers = new TreeSet<>();

    boolean delivered;

    /** The device has had a message with the same header and code before. */
    boolean repeat;

    /** Another message so like it is under way that their effects cannot be told apart. */
    boolean ambiguous;

    RoutedMessage(Forwardable message, int link, long time, boolean padded) {
        this.message = message;
        this.link = link;
        this.time = time;
        this.padded = padded;
    }

    boolean hasValidAddresses() {
        return message.source().isValid() && message.destination().isValid();
    }

    /** The id under which a neglect of it is charged. A receiver's duty to take padding is only implied. */
    String chargedTo(String rule) {
        return padded ? "AMP-3-d1" : rule;
    }

    @Override
    public String toString() {
        return "the " + message.type() + " from " + message.source() + " to " + message.destination();
    }
}
