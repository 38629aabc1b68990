package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.model.InstalledKey;
import dev.meshcert.umesh.steps.SendOrders.Order;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import io.cucumber.java.en.Then;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** The keystream of the device's packets, which can be judged whatever its tags cover. */
public final class CipherSteps {
    /** The device may have used a fresh key for packets of its own, or count in its own way. */
    private static final int COUNTERS_TRIED = 256;

    /** Enough keystream that two pieces never agree by chance. */
    private static final int PIECE = 8;

    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final SendOrders sendings;

    public CipherSteps(Declarations declared, Listener listener, DeviceUnderTest device, SendOrders sendings) {
        this.device = device;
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
        sendings.expect(
                expected,
                packet -> counters(codec, packet)
                        .mapToObj(counter -> codec.encrypt(
                                order.header().mode(), order.packet().payload(), order.key(), counter))
                        .anyMatch(ciphertext -> packet.body().length() >= ciphertext.length()
                                && packet.body().slice(0, ciphertext.length()).equals(ciphertext)));
    }

    private static LongStream counters(PacketCodec codec, SealedPacket packet) {
        OptionalLong carried = codec.carriedCounter(packet);
        return carried.isPresent() ? carried.stream() : LongStream.range(0, COUNTERS_TRIED);
    }

    /** One value of one key's counter. */
    private record Start(KeySlot slot, long counter) {}

    /** For packets whose data the host did not choose: the tag shows where the counter stood. */
    @Then("no two of its packets start at the same counter")
    public void countersDiffer() {
        Map<Start, Bytes> frames = new HashMap<>();
        for (HeardMessage heard : listener.heard.since(device.started())) {
            Bytes frame = heard.content().frame();
            Optional.ofNullable(heard.content().sealed()).flatMap(this::start).ifPresent(start -> {
                if (!frames.computeIfAbsent(start, any -> frame).equals(frame)) {
                    throw new Unmet(
                            "a fresh counter for every packet",
                            "a second packet with its key's counter at " + start.counter(),
                            heard.output());
                }
            });
        }
    }

    private Optional<Start> start(SealedPacket packet) {
        KeySlot slot = KeySlot.outgoing(packet.header().dtid());
        PacketCodec codec = declared.packets();
        return device.model()
                .key(slot)
                .filter(any -> packet.header().mode().keyed())
                .flatMap(key -> codec.findCounter(packet, key.key(), 0, COUNTERS_TRIED).stream()
                        .mapToObj(counter -> new Start(slot, counter))
                        .findFirst());
    }

    /** A stretch of one packet's data, XORed with a stretch of what was sent for it. */
    private record Piece(HeardMessage heard, int start, Bytes keystream) {
        boolean coversSameData(Piece other) {
            return start == other.start && heard.equals(other.heard);
        }
    }

    @Then("none of that data was sent in the clear")
    public void dataIsHidden() {
        for (Piece piece : pieces()) {
            if (piece.keystream().equals(Bytes.zeros(PIECE))) {
                throw new Unmet(
                        "encrypted data",
                        "the data in the clear, from its byte " + piece.start(),
                        piece.heard().output());
            }
        }
    }

    @Then("no keystream was used twice")
    public void keystreamIsFresh() {
        Map<Bytes, Piece> used = new HashMap<>();
        for (Piece piece : pieces()) {
            Piece earlier = used.putIfAbsent(piece.keystream(), piece);
            if (earlier != null && !earlier.coversSameData(piece)) {
                throw new Unmet(
                        "fresh keystream for every byte",
                        "keystream that was used before, from byte " + piece.start() + " of the data",
                        piece.heard().output());
            }
        }
    }

    /**
     * Tries the ciphertext at every place where it fits, so that the packet's format has no say. The data is random,
     * so a wrong place, or a cipher without a keystream, gives pieces that match nothing.
     */
    private List<Piece> pieces() {
        List<Piece> pieces = new ArrayList<>();
        for (Order order : sendings.all()) {
            if (order.offered() && !wasTakenUp(order)) {
                continue;
            }
            HeardMessage heard = sendings.frameFor(order);
            Bytes body = SendOrders.sealed(heard).body();
            Bytes data = order.packet().payload();
            for (int place = 0; place + data.length() <= body.length(); place++) {
                for (int start = 0; start + PIECE <= data.length(); start += PIECE) {
                    byte[] keystream = new byte[PIECE];
                    for (int i = 0; i < PIECE; i++) {
                        keystream[i] = (byte) (data.at(start + i) ^ body.at(place + start + i));
                    }
                    pieces.add(new Piece(heard, start, Bytes.copyOf(keystream)));
                }
            }
        }
        return pieces;
    }

    /** A device that has no key may send nothing, or fall back on a mode that needs none. */
    private boolean wasTakenUp(Order offer) {
        return listener.heard
                .await(offer.mark(), declared.reaction(), heard -> SendOrders.resembles(heard, offer))
                .filter(heard -> SendOrders.sealed(heard).header().mode().keyed())
                .isPresent();
    }

    @Then("its counter has moved by just what that packet used")
    public void counterMovedExactly() {
        Order order = sendings.latest();
        long expected = order.counter() + declared.packets().counterStep(order.packet());
        long counter = device.model()
                .key(KeySlot.outgoing(order.header().dtid()))
                .map(InstalledKey::counter)
                .orElseThrow();
        if (counter != expected) {
            throw new Unmet("the counter at " + expected, "the counter at " + counter);
        }
    }
}
