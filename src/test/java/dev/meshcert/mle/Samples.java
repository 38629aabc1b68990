package dev.meshcert.mle;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.protocol.Findings;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Addresses, keys and messages that the MLE tests share. */
public final class Samples {
    public static final Bytes KEY_BYTES = Bytes.fromHex("000102030405060708090a0b0c0d0e0f");
    public static final Ipv6Address DEVICE = Ipv6Address.parse("fe80::1:2:3:4");
    public static final Ipv6Address PEER = Ipv6Address.parse("fe80::a:b:c:d");
    public static final Fields CONFIGURATION = Fields.of("key", KEY_BYTES).with("address", DEVICE);
    public static final int PORT = 19_788;

    private Samples() {}

    public static AesCcmKey key() {
        return new AesCcmKey(KEY_BYTES);
    }

    /** At level 5, with key index 1. */
    public static Datagram datagram(Ipv6Address source, Ipv6Address destination, long counter, Message message) {
        return new Datagram(
                new Envelope(source, destination, 255, PORT, PORT, false),
                new AuxHeader(5, new FrameCounter(counter), Bytes.of(1)),
                message);
    }

    public static Arbitrary<Bytes> bytes(int min, int max) {
        return Arbitraries.bytes()
                .array(byte[].class)
                .ofMinSize(min)
                .ofMaxSize(max)
                .map(Bytes::copyOf);
    }

    /** Collects what a watcher finds. */
    public static final class Verdicts implements Findings {
        public final Set<String> held = new TreeSet<>();
        public final Set<String> broken = new TreeSet<>();

        @Override
        public void held(String requirement) {
            held.add(requirement);
        }

        @Override
        public void broken(String requirement, String expected, String got) {
            broken.add(requirement);
        }
    }
}
