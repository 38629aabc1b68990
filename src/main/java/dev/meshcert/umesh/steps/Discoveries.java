package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The route request that a scenario is speaking of, and the stimulus whose effect is awaited. */
public final class Discoveries {
    private static final int USUAL_ADDRESS_SIZE = 6;
    private static final long AMPLE_BANDWIDTH = 1000;
    private static final List<Constraint> FEWEST_HOPS =
            List.of(new Constraint(Metric.HOPS, Constraint.Function.MIN, 2, 0));

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final Set<Long> ids = new HashSet<>();
    private final Set<Bytes> addresses = new HashSet<>();
    private final Set<String> rated = new HashSet<>();
    private @Nullable Request request;
    private @Nullable Request first;
    private Mark stimulus;
    private boolean waitedForRoom;

    public Discoveries(Session session, Declarations declared, Listener listener, DeviceUnderTest device, Peers peers) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.device = device;
        this.peers = peers;
        this.stimulus = session.mark();
    }

    Request request() {
        return Objects.requireNonNull(request, "there has been no request yet");
    }

    /** Whether the scenario made up the address that a request seeks. */
    boolean knowsAddress(Request heard) {
        return addresses.contains(heard.address());
    }

    /** Whether it is the request that is spoken of or, before there is one, the search that was asked for. */
    boolean isSpokenOf(Request heard) {
        return request == null ? knowsAddress(heard) : heard.id() == request.id();
    }

    /** Makes the device's own request the one that is spoken of. */
    void adopt(Request own) {
        request = own;
        ids.add(own.id());
    }

    /** Whether the latest request may have found the table full: every device holds two. */
    private boolean mayBeOneTooMany() {
        return ids.size() > 2;
    }

    void returnToFirst() {
        request = first;
    }

    /**
     * Sends a new request until the device has room for it, which it has after twice its discovery time at the latest.
     *
     * @param taken waits for the device's reaction, and tells whether there was one
     */
    void broadcastPatiently(String neighbour, RequestClauses phrase, BooleanSupplier taken) {
        long latest = session.now() + 2 * session.profile().timer(Terms.DISCOVERY);
        broadcast(neighbour, phrase);
        for (long wait = declared.reaction() + 1;
                !phrase.copy() && mayBeOneTooMany() && stimulus.time() <= latest && !taken.getAsBoolean();
                wait *= 2) {
            session.waitUntil(Math.min(session.now() + wait, latest + 1));
            waitedForRoom = true;
            broadcast(neighbour, phrase);
        }
    }

    boolean hasWaitedForRoom() {
        return waitedForRoom;
    }

    Mark stimulus() {
        return stimulus;
    }

    void stimulated(Mark mark) {
        stimulus = mark;
    }

    /** Above what a device that counts its ids would use, and unknown even to one that is never reset. */
    long freshId() {
        while (true) {
            long id = declared.hasAgent()
                    ? session.random().nextInt(1000, 1 << 14)
                    : session.random().nextInt(1 << 14, 1 << 28);
            if (ids.add(id)) {
                return id;
            }
        }
    }

    Bytes strangeAddress(int size) {
        while (true) {
            Bytes address = Bytes.random(session.random(), size);
            if (!device.configuration().find(Field.ADDRESS).orElse("").equals(address.hex())) {
                addresses.add(address);
                return address;
            }
        }
    }

    Request plainRequest(long id) {
        return new Request(id, strangeAddress(USUAL_ADDRESS_SIZE), FEWEST_HOPS);
    }

    void rate(String neighbour, int cost, long bandwidth) {
        rated.add(neighbour);
        session.act(
                Actions.LINK_QUALITY,
                Fields.of(Field.TID, peers.tid(neighbour))
                        .with(Field.COST, cost)
                        .with(Field.BANDWIDTH, bandwidth));
    }

    void broadcast(String neighbour, RequestClauses phrase) {
        if (phrase.copy()) {
            // Whatever the last copy caused must be over, or it would pass for the effect of this one.
            listener.settle(stimulus);
        }
        // A phrase that names its address, as a walk's does, gets nothing that it does not say.
        boolean literal = phrase.address().isPresent();
        if (!literal && phrase.exactId().equals(Optional.of(0L))) {
            requireUnusedZero();
        }
        List<Constraint> constraints = phrase.constraints().orElse(FEWEST_HOPS);
        boolean rates = phrase.copy() || (!literal && session.profile().can(Actions.LINK_QUALITY));
        if (rates && !rated.contains(neighbour) && constraints.stream().anyMatch(each -> each.type() != Metric.HOPS)) {
            // A link that adds nothing leaves the values as the scenario gives them, however they accumulate.
            // Only a comparison of copies depends on that.
            rate(neighbour, 0, AMPLE_BANDWIDTH);
        }
        request = phrase.copy() ? request().with(constraints) : new Request(id(phrase), address(phrase), constraints);
        first = first == null ? request : first;
        stimulated(peers.sendRouting(neighbour, true, encode(phrase, request), phrase.transit()));
    }

    private long id(RequestClauses phrase) {
        return phrase.id()
                .map(id -> switch (id) {
                    case WIDE -> 0xf000_0000L | freshId();
                    case DIFFERS_AT_TOP -> request().id() ^ 1L << 31;
                })
                .or(phrase::exactId)
                .orElseGet(this::freshId);
    }

    /** A device that counts its own ids may have begun with 0. */
    private void requireUnusedZero() {
        listener.settle(device.started());
        if (listener.heard.since(device.started()).stream()
                .flatMap(heard -> heard.message(Request.class).stream())
                .anyMatch(own -> own.id() == 0)) {
            throw Undecided.notApplicable("the device has used the id 0 for a request of its own");
        }
    }

    private Bytes address(RequestClauses phrase) {
        Bytes strange = phrase.address()
                .orElseGet(() -> strangeAddress(phrase.addressSize().orElse(USUAL_ADDRESS_SIZE)));
        return phrase.twist()
                .map(twist -> switch (twist) {
                    case OWN_ADDRESS -> device.address();
                    case SAME_ADDRESS -> request().address();
                    case FIRST_BYTE_DIFFERS -> device.address().flip(0, 0x80);
                    case LAST_BYTE_DIFFERS ->
                        device.address().flip(device.address().length() - 1, 1);
                    case THIRD_HEADER_BYTE -> endingLikeAConstraint(strange);
                    case SHORTER -> resized(device.address().length() - 1);
                    case LONGER -> resized(device.address().length() + 1);
                    default -> strange;
                })
                .orElse(strange);
    }

    /** A device that takes a header byte for the id reads the address too early, and must find the rest whole. */
    private static Bytes endingLikeAConstraint(Bytes address) {
        return address.length() <= 2
                ? address
                : address.slice(0, address.length() - 2).concat(Bytes.zeros(2));
    }

    private Bytes resized(int size) {
        if (size < 1 || size > Request.MAX_ADDRESS_SIZE) {
            throw Undecided.notApplicable("no address has " + size + " bytes");
        }
        return device.address().concat(Bytes.zeros(1)).slice(0, size);
    }

    private Bytes encode(RequestClauses phrase, Request sound) {
        Bytes bytes = declared.messages().encode(sound);
        return phrase.twist()
                .map(twist -> switch (twist) {
                    case RESERVED_BITS -> declared.messages().encode(withReservedBits(sound));
                    case EXTENSION_BITS ->
                        declared.messages().encode(sound.with(marked(sound, RoutingMessage.EXTENSION_BIT)));
                    case SECOND_HEADER_BYTE -> withHeaderBytes(sound, 2);
                    case THIRD_HEADER_BYTE -> withHeaderBytes(sound, 3);
                    case ADDRESS_CUT -> {
                        Bytes bare = declared.messages().encode(sound.with(List.of()));
                        yield bare.slice(0, bare.length() - 1);
                    }
                    case THRESHOLD_CUT -> bytes.slice(0, bytes.length() - 1);
                    case UNKNOWN_TYPE -> bytes.flip(0, 0x40);
                    default -> bytes;
                })
                .orElse(bytes);
    }

    private Bytes withHeaderBytes(Request sound, int count) {
        return declared.messages()
                .encode(new Request(sound.id(), sound.address(), sound.constraints(), Bytes.zeros(count)));
    }

    /** Not the extension bit of a constraint, after which a device may rightly look for another byte. */
    private static Request withReservedBits(Request sound) {
        return new Request(sound.id(), sound.address(), marked(sound, 0x04), Bytes.of(0, 0x1f));
    }

    private static List<Constraint> marked(Request sound, int bits) {
        return sound.constraints().stream().map(each -> each.withReserved(bits)).toList();
    }

    void send(String neighbour, RoutingMessage message) {
        stimulated(peers.send(neighbour, message));
    }

    void floodBack(String neighbour, Request own, int hops) {
        send(
                neighbour,
                own.with(own.constraints().stream()
                        .map(each -> each.type() == Metric.HOPS
                                ? each.withValue(Math.min(each.value() + hops, Dialect.MAX_INTEGER))
                                : each)
                        .toList()));
    }
}
