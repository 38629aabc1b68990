package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;

/** Faults in addresses, reserved and temporary ones included (sections 2.3 and 2.3.1). */
final class AddressFormatFaults {
    private AddressFormatFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-2.3-d1");
        faults.add("initial-node-asks", "As the initial node, it also asks its neighbours for an address.")
                .tampers(() -> new AmpTamper() {
                    @Override
                    public void start() {
                        super.start();
                        if (hasJoined()) {
                            links().stream()
                                    .filter(link -> !isGateway(link))
                                    .forEach(link -> emit(link, new Signal(HELLO, UNSPECIFIED, UNSPECIFIED)));
                        }
                    }
                });

        faults.breaking("AMP-2.3.1-2");
        faults.add("invalid-address-is-broadcast", "It floods a message for the invalid address.")
                .floodsAnyway(routed -> routed.destination().equals(Address.INVALID));

        faults.breaking("AMP-2.3.1-d1");
        faults.add(
                        "signed-addresses",
                        "It takes addresses from 2^63 upwards for negative, and ignores pools that start there.")
                .ignores(in -> in.is(POOL_ASSIGNED)
                        && in.pools().stream().anyMatch(pool -> pool.start().bits() < 0));
        faults.add("reserved-by-low-half", "It takes a source whose low half is all ones for the invalid address.")
                .ignores(in -> (int) in.source().bits() == -1);

        faults.breaking("AMP-2.3.1-d2");
        faults.add("temporary-prefix-fe", "Its temporary address starts with fe.")
                .rewrites(
                        AddressFormatFaults::isFromTemporary,
                        out -> out.from(out.source().plus(-(1L << 56))));

        faults.breaking("AMP-2.3.1-d3");
        faults.add("fixed-temporary-address", "Its temporary address is always the same.")
                .rewrites(AddressFormatFaults::isFromTemporary, out -> out.from(Address.FIRST_TEMPORARY.plus(1)));

        faults.breaking("AMP-2.3.1-d4");
        faults.add("trusts-any-offer", "It keeps choosing an offer that holds reserved addresses, and so never joins.")
                .misreads(
                        POOL_ADVERTISEMENT,
                        in -> in.listing(in.pools().stream()
                                .map(pool -> pool.isAssignable() ? pool : new Pool(new Address(1), pool.size()))
                                .toList()));
    }

    private static boolean isFromTemporary(Intercepted out) {
        return out.source().isTemporary() && out.source().equals(out.own());
    }
}
