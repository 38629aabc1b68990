package dev.meshcert.lowpan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class LowpanTest {
    static final int PAN = 0xface;
    static final Bytes KEY = Bytes.fromHex("404142434445464748494a4b4c4d4e4f");

    /** A datagram, and the key that secures it if its envelope says so. */
    record Sample(Frame datagram, LinkKey key) {
        /** Every form of each compressed field is likely. */
        static Sample draw(long seed) {
            RandomGenerator random = new SplittableRandom(seed);
            Ipv6Address group = new Ipv6Address(
                    pick(random, 0xff02L << 48, 0xff05L << 48, 0xffL << 56 | random.nextLong() >>> 8),
                    random.nextLong() >>> pick(random, 0, 23, 24, 39, 40, 55, 56));
            Envelope envelope = new Envelope(
                    unicast(random),
                    random.nextBoolean() ? group : unicast(random),
                    (int) pick(random, 0, 1, 64, 254, 255),
                    port(random),
                    port(random),
                    random.nextBoolean());
            int length =
                    (int) pick(random, 0, 40 + random.nextInt(70), random.nextInt(400), LowpanEncoder.LONGEST_PAYLOAD);
            return new Sample(
                    new Frame(0, Bytes.random(random, length), envelope),
                    new LinkKey(KEY, LinkKey.LEVELS.get(random.nextInt(6)), Bytes.random(random, (int)
                            pick(random, 0, 1, 5, 9))));
        }

        private static Ipv6Address unicast(RandomGenerator random) {
            return new Ipv6Address(
                    pick(random, 0xfe80L << 48, 0xfe80L << 48, 0xfe80L << 48 | 1, 0x20010db8L << 32),
                    random.nextLong());
        }

        private static int port(RandomGenerator random) {
            return (int) pick(random, 19_788, 0xf0b0 + random.nextInt(16), 0xf000 + random.nextInt(256));
        }

        private static long pick(RandomGenerator random, long... choices) {
            return choices[random.nextInt(choices.length)];
        }

        Envelope envelope() {
            return datagram.envelope();
        }

        List<Bytes> frames(LowpanEncoder encoder) {
            return encoder.frames(envelope(), datagram.data(), PAN, envelope().linkSecured() ? key : null);
        }

        List<Bytes> frames() {
            return frames(new LowpanEncoder(true, 250, 0xffff_0000L));
        }
    }

    @Provide
    Arbitrary<Sample> samples() {
        return Arbitraries.longs().map(Sample::draw);
    }

    @Property(tries = 300, seed = "1")
    void aDatagramComesBackOnceFromItsFramesInAnyOrder(@ForAll("samples") Sample sample, @ForAll long order)
            throws Exception {
        List<Bytes> frames = new ArrayList<>(sample.frames());
        Collections.shuffle(frames, new Random(order));

        assertThat(frames).allMatch(frame -> frame.length() <= MacHeader.LONGEST_FRAME);
        assertThat(read(frames)).containsExactly(sample.datagram());
    }

    @Property(tries = 100, seed = "2")
    void nothingComesOfADatagramThatLacksAFragment(@ForAll("samples") Sample sample, @ForAll int which)
            throws Exception {
        List<Bytes> frames = new ArrayList<>(sample.frames());
        frames.remove(Math.floorMod(which, frames.size()));

        assertThat(read(frames)).isEmpty();
    }

    @Property(tries = 300, seed = "3")
    void aFlippedBitNeverYieldsASecuredDatagram(@ForAll("samples") Sample sample, @ForAll int bit) {
        List<Bytes> frames = new ArrayList<>(sample.frames());
        Bytes first = frames.get(0);
        frames.set(0, first.flip(Math.floorMod(bit >> 3, first.length()), 1 << (bit & 7)));

        try {
            assertThat(read(frames)).noneMatch(datagram -> datagram.envelope().linkSecured());
        } catch (MalformedException | LowpanDecoder.LockedException refused) {
            assertThat(refused).hasMessageMatching(".+");
        }
    }

    @Property(tries = 100, seed = "4")
    void eachFrameHasItsOwnSequenceNumberAndCounter(@ForAll("samples") Sample sample) throws Exception {
        LowpanEncoder encoder = new LowpanEncoder(true, 250, 7);
        List<Bytes> frames = new ArrayList<>(sample.frames(encoder));
        frames.addAll(sample.frames(encoder));

        for (int i = 0; i < frames.size(); i++) {
            MacFrame frame = MacFrame.parse(frames.get(i));
            assertThat(frame.sequence()).isEqualTo((250 + i) % 256);
            assertThat(MacHeader.asksForAck(frames.get(i)))
                    .isEqualTo(!sample.envelope().destination().isMulticast());
            if (sample.envelope().linkSecured()) {
                assertThat(frame.security().counter()).isEqualTo(7 + i);
            }
        }
    }

    @Property(tries = 100, seed = "5")
    void zepCarriesAFrameInEitherVersionAndShowsDamage(@ForAll("samples") Sample sample, @ForAll boolean first)
            throws Exception {
        Bytes frame = sample.frames().get(0);
        Zep packet = Zep.carrying(frame, first ? 1 : 2, 15, 0x1234, 99);
        Bytes encoded = packet.encode();

        assertThat(encoded.length()).isEqualTo((first ? 16 : 32) + frame.length() + 2);
        assertThat(Zep.decode(encoded)).isEqualTo(packet);
        assertThat(packet.intactFrame()).isEqualTo(frame);
        assertThat(Zep.decode(encoded.flip(encoded.length() - 3, 1)).intactFrame())
                .isNull();
    }

    @Test
    void anUnsecuredFragmentDoesNotCompleteASecuredDatagram() throws Exception {
        Envelope plain = new Envelope(Ipv6Address.linkLocal(1), Ipv6Address.linkLocal(2), 255, 1, 2, false);
        Bytes payload = Bytes.zeros(150);
        List<Bytes> unsecured = new LowpanEncoder(true, 0, 0).frames(plain, payload, PAN, null);
        List<Bytes> secured =
                new LowpanEncoder(true, 0, 0).frames(plain, payload, PAN, new LinkKey(KEY, 5, Bytes.of(1)));

        assertThat(secured).hasSize(2);
        assertThat(read(List.of(unsecured.get(0), secured.get(1)))).isEmpty();
    }

    @Test
    void zepsMetadataTellsWhetherTheRadioFoundTheFrameIntact() {
        assertThat(new Zep(2, 15, 1, false, 1, Bytes.of(2, 0, 9, 0xd8, 0xea)).intactFrame())
                .isEqualTo(Bytes.of(2, 0, 9));
        assertThat(new Zep(2, 15, 1, false, 1, Bytes.of(2, 0, 9, 0xd8, 0x6a)).intactFrame())
                .isNull();
    }

    @Test
    void theSameFrameIsARetryIfItComesSoonOrNextFromAMacThatCounts() {
        RetryFilter filter = new RetryFilter();

        assertThat(LongStream.of(0, 10, 400, 1300).mapToInt(time -> filter.earlierCopies(KEY, time)))
                .containsExactly(0, 1, 2, 0);
        assertThat(filter.earlierCopies(KEY.flip(2, 1), 1300)).isZero();
        assertThat(filter.earlierCopies(KEY.flip(2, 1), 9000)).isOne();
        assertThat(filter.earlierCopies(KEY, 9000)).isZero();
    }

    private static List<Frame> read(List<Bytes> frames) throws MalformedException, LowpanDecoder.LockedException {
        LowpanDecoder decoder = new LowpanDecoder();
        List<Frame> datagrams = new ArrayList<>();
        for (Bytes bytes : frames) {
            MacFrame frame = MacFrame.parse(bytes);
            Optional.ofNullable(
                            frame == null
                                    ? null
                                    : decoder.read(frame, frame.source().bits(), List.of(KEY), 0))
                    .ifPresent(datagrams::add);
        }
        return datagrams;
    }
}
