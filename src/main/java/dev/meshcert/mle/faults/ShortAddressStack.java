package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** A node that lists its neighbours by the 16-bit addresses of their Source Address TLVs. */
final class ShortAddressStack extends ForwardingStack {
    private static final int SIZE = 2;
    private static final Bytes UNKNOWN = Bytes.of(0xff, 0xfe);

    private final Node node;
    private final Map<Bytes, Bytes> shortAddresses;

    private ShortAddressStack(Node node, Stack inner, Map<Bytes, Bytes> shortAddresses) {
        super(inner);
        this.node = node;
        this.shortAddresses = shortAddresses;
    }

    static Stack wrap(Node node, Function<Platform, Stack> boot) {
        Map<Bytes, Bytes> shortAddresses = new HashMap<>();
        Platform shortening = new ForwardingPlatform(node.platform()) {
            @Override
            public void transmit(Frame frame) {
                Datagram datagram = Datagram.open(frame, node.key()).orElseThrow();
                Message message = Edits.list(quality -> shortened(quality, shortAddresses))
                        .apply(datagram.message());
                super.transmit(datagram.with(message).seal(node.key()));
            }
        };
        return new ShortAddressStack(node, boot.apply(shortening), shortAddresses);
    }

    private static LinkQuality shortened(LinkQuality quality, Map<Bytes, Bytes> shortAddresses) {
        return new LinkQuality(
                quality.complete(),
                SIZE,
                quality.entries().stream()
                        .map(entry -> new LinkQuality.Entry(
                                entry.incoming(),
                                entry.outgoing(),
                                entry.priority(),
                                entry.idr(),
                                shortAddresses.getOrDefault(entry.address(), UNKNOWN)))
                        .toList());
    }

    @Override
    public void receive(Frame frame) {
        Datagram.open(frame, node.key())
                .ifPresent(datagram -> datagram.message()
                        .find(Tlv.SOURCE_ADDRESS)
                        .filter(address -> address.length() == SIZE)
                        .ifPresent(address -> shortAddresses.put(
                                LinkQuality.addressOf(datagram.source().eui64()), address)));
        super.receive(frame);
    }
}
