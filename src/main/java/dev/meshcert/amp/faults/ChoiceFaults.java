package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.after;
import static dev.meshcert.amp.faults.Builds.choosing;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.picking;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.stack.Offer;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.protocol.Fault;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Faults in choosing and taking an offer that show only in some orders, sizes or rounds (section 2.3.3). */
final class ChoiceFaults {
    private static final Comparator<Offer> BY_SIZE =
            Comparator.comparing(offer -> offer.addresses().count(), Long::compareUnsigned);

    private ChoiceFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "compares-offers-as-doubles",
                        "AMP-2.3.3-4",
                        "It adds up an offer in floating point.",
                        choosing(Comparator.comparingDouble(offer -> Double.parseDouble(
                                Long.toUnsignedString(offer.addresses().count()))))),
                new Fault(
                        "compares-with-last-offer",
                        "AMP-2.3.3-4",
                        "It compares each offer with the one before, not with the best.",
                        picking(ChoiceFaults::lastRise)),
                new Fault(
                        "three-offer-slots",
                        "AMP-2.3.3-4",
                        "It has room for three offers.",
                        picking(offers -> offers.stream().limit(3).max(BY_SIZE))),
                new Fault(
                        "counts-pools-one-short",
                        "AMP-2.3.3-4",
                        "It takes a pool's size to be its last address less its first.",
                        choosing(Comparator.comparing(
                                offer -> offer.addresses().count()
                                        - offer.addresses().pools().size(),
                                Long::compareUnsigned))),
                new Fault(
                        "falls-back-to-any-offer",
                        "AMP-2.3.3-4",
                        "When its choice is withdrawn, it takes the first offer that is left.",
                        fallsBackToSecondLink()),
                new Fault(
                        "rejoins-first-offer",
                        "AMP-2.3.3-4",
                        "When it joins again, it takes the first offer.",
                        hearsOneOffer(device -> device.had(Address::isAssignable))),
                new Fault(
                        "temporary-takes-first-offer",
                        "AMP-2.3.3-4",
                        "With a temporary address, it takes the first offer.",
                        hearsOneOffer(device -> device.own().isTemporary())),
                new Fault(
                        "rejoins-at-first-pool",
                        "AMP-2.3.3-8",
                        "When it joins again, it takes the start of the first pool in the list.",
                        incoming(
                                (device, message) -> message.is(POOL_ASSIGNED) && device.had(Address::isAssignable),
                                (device, link, assignment) -> device.feed(
                                        link,
                                        withPools(
                                                assignment,
                                                assignment.pools().stream()
                                                        .limit(1)
                                                        .toList())))),
                new Fault(
                        "anyone-can-withdraw",
                        "AMP-2.3.3-8",
                        "Any neighbour's empty advertisement makes it give up the offer that it has accepted.",
                        after(
                                POOL_ADVERTISEMENT,
                                (device, link, offer) -> device.linksBut(link).stream()
                                        .filter(other -> offer.pools().isEmpty()
                                                && device.said(other, POOL_ACCEPTED)
                                                        .isPresent())
                                        .forEach(other ->
                                                device.feed(other, offer.readdressed(UNSPECIFIED, UNSPECIFIED))))),
                new Fault(
                        "greets-only-once",
                        "AMP-2.3.3-10",
                        "It greets nobody when it joins again.",
                        mutedAfter(Address::isAssignable)),
                new Fault(
                        "no-greeting-after-temporary",
                        "AMP-2.3.3-10",
                        "It greets nobody if it had a temporary address.",
                        mutedAfter(Address::isTemporary)),
                new Fault(
                        "temporary-announcement-is-request",
                        "AMP-2.3.3-17",
                        "It offers pools to a neighbour that announces a temporary address.",
                        after(HELLO, (device, link, hello) -> {
                            if (hello.source().isTemporary()) {
                                device.feed(link, hello.readdressed(UNSPECIFIED, UNSPECIFIED));
                            }
                        })));
    }

    private static Optional<Offer> lastRise(List<Offer> offers) {
        Optional<Offer> chosen = offers.stream().findFirst();
        for (int i = 1; i < offers.size(); i++) {
            if (BY_SIZE.compare(offers.get(i), offers.get(i - 1)) > 0) {
                chosen = Optional.of(offers.get(i));
            }
        }
        return chosen;
    }

    private static Build fallsBackToSecondLink() {
        return outgoing(
                (device, message) -> message.is(POOL_ACCEPTED)
                        && device.said(0, POOL_ACCEPTED).isPresent(),
                (device, link, acceptance) -> device.emit(
                        1,
                        acceptance.readdressed(
                                acceptance.source(),
                                device.heard(1, POOL_ADVERTISEMENT)
                                        .map(Message::source)
                                        .orElse(acceptance.destination()))));
    }

    /** In some state, an offer counts as empty if one has come on an earlier link. */
    private static Build hearsOneOffer(Predicate<Tamper> state) {
        return incoming(
                (device, message) -> message.is(POOL_ADVERTISEMENT) && state.test(device), (device, link, offer) -> {
                    boolean second = device.heard(link - 1, POOL_ADVERTISEMENT)
                            .filter(first -> !first.pools().isEmpty())
                            .isPresent();
                    device.feed(link, second ? withPools(offer, List.of()) : offer);
                });
    }

    private static Build mutedAfter(Predicate<Address> earlier) {
        return outgoing(
                (device, message) -> message.is(HELLO) && message.source().isAssignable() && device.had(earlier),
                (device, link, hello) -> {});
    }
}
