package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.oneHopOn;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.tampered;
import static dev.meshcert.amp.faults.Builds.withPools;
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
        faults.add(
                "initial-node-asks",
                "AMP-2.3-d1",
                "As the initial node, it also asks its neighbours for an address.",
                tampered(() -> new AmpTamper() {
                    @Override
                    public void start() {
                        super.start();
                        if (own().isValid()) {
                            links().forEach(link -> emit(link, new Signal(HELLO, UNSPECIFIED, UNSPECIFIED)));
                        }
                    }
                }));
        faults.add(
                "invalid-address-is-broadcast",
                "AMP-2.3.1-2",
                "It floods a message for the invalid address.",
                incoming(
                        (device, message) -> message.type().isForwardable()
                                && message.destination().equals(Address.INVALID),
                        (device, link, message) -> device.emitElsewhere(link, oneHopOn(message))));
        faults.add(
                "signed-addresses",
                "AMP-2.3.1-d1",
                "It takes addresses from 2^63 upwards for negative, and ignores pools that start there.",
                ignoring(message -> message.is(POOL_ASSIGNED)
                        && message.pools().stream()
                                .anyMatch(pool -> pool.start().bits() < 0)));
        faults.add(
                "reserved-by-low-half",
                "AMP-2.3.1-d1",
                "It takes a source whose low half is all ones for the invalid address.",
                ignoring(message -> (int) message.source().bits() == -1));
        faults.add(
                "temporary-prefix-fe",
                "AMP-2.3.1-d2",
                "Its temporary address starts with fe.",
                outgoing(
                        (device, message) -> message.source().isTemporary(),
                        (device, link, message) -> device.emit(
                                link, message.readdressed(message.source().plus(-(1L << 56)), message.destination()))));
        faults.add(
                "fixed-temporary-address",
                "AMP-2.3.1-d3",
                "Its temporary address is always the same.",
                outgoing(
                        (device, message) -> message.source().isTemporary(),
                        (device, link, message) -> device.emit(
                                link, message.readdressed(Address.FIRST_TEMPORARY.plus(1), message.destination()))));
        faults.add(
                "trusts-any-offer",
                "AMP-2.3.1-d4",
                "It keeps choosing an offer that holds reserved addresses, and so never joins.",
                misreading(
                        POOL_ADVERTISEMENT,
                        offer -> withPools(
                                offer,
                                offer.pools().stream()
                                        .map(pool -> pool.isAssignable() ? pool : new Pool(new Address(1), pool.size()))
                                        .toList())));
    }
}
