package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Input;

/** Faults in the header (section 3.1). */
final class HeaderFaults {
    private HeaderFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-3.1-1");
        faults.add("goodbye-to-nobody", "Its GOODBYE has no destination.")
                .rewrites(GOODBYE, out -> out.to(UNSPECIFIED));

        faults.breaking("AMP-3.1-3");
        faults.add("revocation-from-anyone", "It does not check the source of a POOL_REVOKED.")
                .takesAnySource(POOL_REVOKED);
        faults.add("revocation-for-anyone", "It does not check the destination of a POOL_REVOKED.")
                .takesAnyDestination(POOL_REVOKED);
        faults.add("acceptance-from-anyone", "It does not check the source of a POOL_ACCEPTED.")
                .takesAnySource(POOL_ACCEPTED);
        faults.add("offer-for-anyone", "It does not check the destination of a POOL_ADVERTISEMENT.")
                .takesAnyDestination(POOL_ADVERTISEMENT);
        faults.add("capacity-request-from-anyone", "It does not check the source of a BIN_CAPACITY_REQUEST.")
                .takesAnySource(BIN_CAPACITY_REQUEST);
        faults.add("capacity-request-for-anyone", "It does not check the destination of a BIN_CAPACITY_REQUEST.")
                .takesAnyDestination(BIN_CAPACITY_REQUEST);
        faults.add("capacity-for-anyone", "It does not check the destination of a BIN_CAPACITY_REPLY.")
                .takesAnyDestination(BIN_CAPACITY_REPLY);
        faults.add("hello-acts-before-check", "A HELLO for another node still frees an offer.")
                .misreads(in -> in.isGreeting() && !in.isAnnouncement(), in -> in.to(in.own()));
        faults.add("goodbye-by-low-half", "It checks only the low 32 bits of a GOODBYE's destination.")
                .misreads(
                        in -> in.is(GOODBYE)
                                && (int) in.destination().bits()
                                        == (int) in.own().bits(),
                        in -> in.to(UNSPECIFIED));
        faults.add("obeys-strangers", "It does not check the source of a GOODBYE.")
                .misreads(GOODBYE, in -> in.from(UNSPECIFIED));
        faults.add("obeys-others-mail", "It does not check the destination of a POOL_ACCEPTED.")
                .misreads(POOL_ACCEPTED, in -> in.to(UNSPECIFIED));

        faults.breaking("AMP-3.1-4");
        faults.add("sends-before-joining", "It sends the application's datagram from :: while it has no address.")
                .tampers(() -> new AmpTamper() {
                    @Override
                    public void act(Input.Action action) {
                        if (action.name().equals(Agent.SEND) && !hasJoined()) {
                            Address destination = Agent.address(action.fields(), Agent.DESTINATION);
                            links().forEach(link -> emit(link, Forwardable.of(DATAGRAM, UNSPECIFIED, destination, 64)));
                        } else {
                            super.act(action);
                        }
                    }
                });

        faults.breaking("AMP-3.1-5");
        faults.add("forwards-reply-to-nobody", "It forwards a ROUTE_REPLY for the unspecified address.")
                .floodsAnyway(
                        routed -> routed.is(ROUTE_REPLY) && routed.destination().isUnspecified());
        faults.add("forwards-discovery-from-nobody", "It forwards a ROUTE_DISCOVERY from the unspecified address.")
                .floodsAnyway(
                        routed -> routed.is(ROUTE_DISCOVERY) && routed.source().isUnspecified());
        faults.add("forwards-from-nobody", "It forwards a message from the unspecified address.")
                .floodsAnyway(routed -> routed.source().isUnspecified());

        faults.breaking("AMP-3.1-6");
        faults.add("first-hop-count-one", "Its messages start with a hop count of 1, as esp-amp's do.")
                .rewrites(
                        out -> out.isRouted(own -> own.hopCount() == 0),
                        out -> out.routed().withHops(1, Math.max(1, out.hopLimit())));
        faults.add("acknowledgement-keeps-count", "Its acknowledgement starts with the hop count of the datagram.")
                .rewrites(
                        out -> out.isOwn(DATAGRAM_ACK),
                        out -> out.withCount(out.cause().hopCount()));
        faults.add("retry-starts-at-one", "It repeats a discovery with a hop count of 1.")
                .rewrites(out -> out.isOwn(ROUTE_DISCOVERY) && out.hasSaid(ROUTE_DISCOVERY), Intercepted::oneHopOn);

        faults.breaking("AMP-3.1-8");
        faults.add("hop-count-wraps", "It adds to the hop count in a byte, so 255 becomes 0 and passes.")
                .floodsAnyway(routed -> routed.hopCount() == 255);

        faults.breaking("AMP-3.1-d1");
        faults.add("little-endian-addresses", "It sends addresses with the low byte first, as esp-amp does.")
                .reversesBytes(out -> true, 1, 9, 9, 17);
        faults.add(
                        "unpacked-structures",
                        "It sends its structures with the compiler's gap after the type, as esp-amp does.")
                .garbles(
                        out -> true,
                        bytes -> bytes.slice(0, 1).concat(Bytes.zeros(7)).concat(bytes.from(1)));

        faults.breaking("AMP-3.1-d2");
        faults.add("drops-spent-acknowledgement", "It drops a DATAGRAM_ACK that has used all of its hops.")
                .ignores(in -> in.isCopy(DATAGRAM_ACK) && in.hopCount() == in.hopLimit());
        faults.add("checks-limit-before-delivery", "It drops a message at its limit even when it is the destination.")
                .ignores(in -> in.isRouted(routed -> routed.hopCount() == routed.hopLimit()));
    }
}
