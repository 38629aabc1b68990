package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A message on its way into or out of the sound stack, with the ways in which a fault can test, change and send it. */
record Intercepted(AmpTamper device, int link, Message message) {
    boolean is(MessageType type) {
        return message.is(type);
    }

    Address source() {
        return message.source();
    }

    Address destination() {
        return message.destination();
    }

    List<Pool> pools() {
        return message.pools();
    }

    Forwardable routed() {
        return (Forwardable) message;
    }

    int hopCount() {
        return routed().hopCount();
    }

    int hopLimit() {
        return routed().hopLimit();
    }

    int code() {
        return routed().code();
    }

    Bytes payload() {
        return routed().payload();
    }

    Address own() {
        return device.own();
    }

    boolean hasJoined() {
        return device.hasJoined();
    }

    boolean hadJoined() {
        return device.hadJoined();
    }

    boolean isRequest() {
        return message.isRequest();
    }

    boolean isAnnouncement() {
        return message.isAnnouncement();
    }

    /** The incoming message that this one is a reaction to, or else itself. */
    Intercepted cause() {
        return device.inHand().orElse(this);
    }

    /** The same message on each other link. */
    Stream<Intercepted> elsewhere() {
        return device.linksBut(link).stream().map(other -> new Intercepted(device, other, message));
    }

    /** Whether the device's last offer on this link has not been assigned. */
    boolean hasOpenOffer() {
        List<Pool> offered = said(POOL_ADVERTISEMENT).map(Message::pools).orElse(List.of());
        return !offered.equals(said(POOL_ASSIGNED).map(Message::pools).orElse(List.of())) && !offered.isEmpty();
    }

    boolean hasSaid(MessageType type) {
        return said(type).isPresent();
    }

    /** Whether the last message of some type on this link came from this one's destination. */
    boolean leadsToDestination() {
        return Arrays.stream(MessageType.values())
                .flatMap(type -> heard(type).stream())
                .anyMatch(last -> last.source().equals(destination()));
    }

    /** The pools of the last assignment that came over this link. */
    AddressSet given() {
        return AddressSet.of(heard(POOL_ASSIGNED).map(Message::pools).orElse(List.of()));
    }

    boolean isRouted(Predicate<Forwardable> test) {
        return message instanceof Forwardable routed && test.test(routed);
    }

    /** Whether the device has started this data or routing message itself. */
    boolean isOwn(MessageType type) {
        return is(type) && routed().hopCount() == 0;
    }

    boolean isCopy(MessageType type) {
        return is(type) && routed().hopCount() > 0;
    }

    boolean isForDevice() {
        return destination().equals(device.own());
    }

    /** A HELLO from a node that has an address. */
    boolean isGreeting() {
        return is(HELLO) && !message.isRequest();
    }

    boolean isOffer() {
        return is(POOL_ADVERTISEMENT) && !pools().isEmpty();
    }

    boolean isEmptyAdvertisement() {
        return is(POOL_ADVERTISEMENT) && pools().isEmpty();
    }

    boolean onGateway() {
        return device.isGateway(link);
    }

    Optional<Message> heard(MessageType type) {
        return device.heard(link, type);
    }

    Optional<Message> said(MessageType type) {
        return device.said(link, type);
    }

    Message from(Address source) {
        return message.readdressed(source, destination());
    }

    Message to(Address destination) {
        return message.readdressed(source(), destination);
    }

    Message anonymous() {
        return message.readdressed(UNSPECIFIED, UNSPECIFIED);
    }

    Message answer(MessageType type) {
        return new Signal(type, /* source= */ destination(), /* destination= */ source());
    }

    Message listing(List<Pool> pools) {
        return new PoolList(message.type(), source(), destination(), pools);
    }

    Message firstPools(int count) {
        return listing(pools().stream().limit(count).toList());
    }

    Message resized(LongUnaryOperator size) {
        return listing(pools().stream()
                .map(pool -> new Pool(pool.start(), size.applyAsLong(pool.size())))
                .toList());
    }

    Message withCount(int count) {
        return routed().withHops(count & 0xff, routed().hopLimit());
    }

    Message withLimit(int limit) {
        return routed().withHops(routed().hopCount(), limit);
    }

    Message withCode(int code) {
        return routed().withContent(code & 0xffff, routed().payload());
    }

    Message oneHopOn() {
        return withCount(routed().hopCount() + 1);
    }

    /** Gives the stack a message on this link. */
    void feed(Message other) {
        device.feed(link, other);
    }

    void feedOnEveryLink(Message other) {
        device.links().forEach(any -> device.feed(any, other));
    }

    /** Sends a message on this link. */
    void emit(Message other) {
        device.emit(link, other);
    }

    void emitElsewhere(Message other) {
        device.linksBut(link).forEach(any -> device.emit(any, other));
    }

    void emitOnGateways() {
        device.links().stream().filter(device::isGateway).forEach(any -> device.emit(any, message));
    }

    void flood() {
        emitElsewhere(oneHopOn());
    }

    void later(long millis, Runnable task) {
        device.timers().after(millis, task);
    }
}
