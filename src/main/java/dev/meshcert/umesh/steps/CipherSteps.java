package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.steps.Sendings.Order;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import io.cucumber.java.en.Then;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.LongStream;

/** The keystream of the device's packets, which can be judged whatever its tags cover. */
public final class CipherSteps {
    /** The device may have used a fresh key for packets of its own, or count in its own way. */
    private static final int COUNTERS_TRIED = 256;

    /** Enough keystream that two pieces never agree by chance. */
    private static final int PIECE = 8;

    private final Declarations declared;
    private final Listener listener;
    private final Sendings sendings;

    public CipherSteps(Declarations declared, Listener listener, Sendings sendings) {
        this.declared = declared;
        this.listener = listener;
        this.sendings = sendings;
    }

    @Then("its header is followed at once by the data under the specification's keystream")
    public void draftKeystream() {
        expectCiphertext(
                new PacketCodec(Dialect.DRAFT), "the data under ChaCha20 with counter 2 at 1, after the header");
    }

    @Then("its data is encrypted under the key for that destination")
    public void destinationKey() {
        expectCiphertext(declared.packets(), "the data under the key that was installed for that destination");
    }

    private void expectCiphertext(PacketCodec codec, String expected) {
        Order order = sendings.latest();
        sendings.expect(expected, packet -> {
            LongStream counters = codec.carriedCounter(packet).isPresent()
                    ? codec.carriedCounter(packet).stream()
                    : LongStream.range(0, COUNTERS_TRIED);
            return counters.mapToObj(counter ->
                            codec.encrypt(order.header().mode(), order.packet().payload(), order.key(), counter))
                    .anyMatch(ciphertext -> packet.body().length() >= ciphertext.length()
                            && packet.body().slice(0, ciphertext.length()).equals(ciphertext));
        });
    }

    @Then("no keystream was used twice")
    public void keystreamIsFresh() {
        Set<Bytes> used = new HashSet<>();
        for (Order order : sendings.all()) {
            Heard heard = sendings.frameFor(order);
            Bytes keystream = keystream(order, Sendings.sealed(heard));
            for (int start = 0; start + PIECE <= keystream.length(); start += PIECE) {
                if (!used.add(keystream.slice(start, start + PIECE))) {
                    throw new Unmet(
                            "fresh keystream for every byte",
                            "keystream that was used before, from byte " + start + " of the data",
                            heard.output());
                }
            }
        }
    }

    private Bytes keystream(Order order, SealedPacket sealed) {
        Mode mode = order.header().mode();
        Bytes ciphertext = sealed.body().from(declared.dialect().counterSize(mode));
        Bytes data = order.packet().payload();
        byte[] keystream = new byte[Math.min(data.length(), ciphertext.length())];
        for (int i = 0; i < keystream.length; i++) {
            keystream[i] = (byte) (data.at(i) ^ ciphertext.at(i));
        }
        return Bytes.copyOf(keystream);
    }

    @Then("its counter has moved by just what that packet used")
    public void counterMovedExactly() {
        Order order = sendings.latest();
        long expected = order.counter() + declared.packets().counterStep(order.packet());
        long counter = listener.keys()
                .find(KeySlot.outgoing(order.header().dtid()))
                .map(Channel::counter)
                .orElseThrow();
        if (counter != expected) {
            throw new Unmet("the counter at " + expected, "the counter at " + counter);
        }
    }
}
