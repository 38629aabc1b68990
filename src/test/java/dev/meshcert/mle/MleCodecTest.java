package dev.meshcert.mle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Settings;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class MleCodecTest {
    private static final Fields CONTEXT =
            Samples.CONFIGURATION.with("source", Samples.PEER).with("destination", Samples.DEVICE);

    @Property(seed = "1", tries = 300)
    void anyMessageSurvivesTheWire(@ForAll("datagrams") Datagram datagram) {
        assertThat(Datagram.open(datagram.seal(Samples.key()), Samples.key())).contains(datagram);
    }

    @Property(seed = "2", tries = 1000)
    void anyBytesAreRefusedByNameOrEncodeBackUnchanged(@ForAll("payloads") Bytes payload) {
        try {
            assertThat(new MleCodec()
                            .decode(payload, CONTEXT, new Settings(Fields.NONE))
                            .encoder()
                            .get())
                    .isEqualTo(payload);
        } catch (MalformedException e) {
            assertThat(e.reason()).isNotBlank();
        }
    }

    @Property(seed = "3", tries = 500)
    void aChangedBitNeverLeavesAMessageAuthentic(
            @ForAll("datagrams") Datagram datagram, @ForAll @IntRange(max = 100_000) int position) {
        Assume.that(hasMic(datagram));
        Frame frame = datagram.seal(Samples.key());
        int bit = position % (8 * frame.data().length());

        Frame damaged = frame.withData(frame.data().flip(bit / 8, 1 << (bit % 8)));

        // A flip in the control byte can name level 4, which claims no authenticity.
        assertThat(Datagram.open(damaged, Samples.key()).filter(MleCodecTest::hasMic))
                .isEmpty();
    }

    @Property(seed = "4", tries = 100)
    void anyLinkQualitySurvivesItsTlv(@ForAll("linkQualities") LinkQuality quality) throws MalformedException {
        assertThat(LinkQuality.decode(quality.toTlv().value())).isEqualTo(quality);
    }

    @Property(seed = "5", tries = 100)
    void anyParameterSurvivesItsTlv(
            @ForAll @IntRange(max = 255) int id, @ForAll @LongRange(max = FrameCounter.MAX) long delay)
            throws MalformedException {
        NetworkParameter parameter = new NetworkParameter(id, delay, Bytes.of(id, 7));

        assertThat(NetworkParameter.decode(parameter.toTlv().value())).isEqualTo(parameter);
    }

    private static boolean hasMic(Datagram datagram) {
        return datagram.header() != null && datagram.header().micLength() > 0;
    }

    @Provide
    Arbitrary<Datagram> datagrams() {
        Arbitrary<Integer> octets = Arbitraries.integers().between(0, 255);
        Arbitrary<Tlv> tlvs =
                Combinators.combine(octets, Samples.bytes(0, Tlv.MAX_LENGTH)).as(Tlv::new);
        Arbitrary<AuxHeader> headers = Combinators.combine(
                        Arbitraries.integers().between(1, 7),
                        Arbitraries.longs().between(0, FrameCounter.MAX).map(FrameCounter::new),
                        Arbitraries.of(AuxHeader.KEY_IDENTIFIER_LENGTHS)
                                .flatMap(length -> Samples.bytes(length, length)),
                        Arbitraries.integers().between(0, 7))
                .as(AuxHeader::new);
        return Combinators.combine(octets, tlvs.list().ofMaxSize(4), headers.injectNull(0.1))
                .as((command, list, header) -> Samples.datagram(
                                Samples.PEER, Samples.DEVICE, 0, new Message(command, list))
                        .withHeader(header));
    }

    /** Mostly with a defined suite and small lengths, so that the decoder gets past its first checks. */
    @Provide
    Arbitrary<Bytes> payloads() {
        Arbitrary<Bytes> small = Arbitraries.integers()
                .between(0, 5)
                .map(value -> Bytes.of(value))
                .list()
                .ofMaxSize(12)
                .reduce(Bytes.EMPTY, Bytes::concat);
        return Combinators.combine(
                        Arbitraries.of(Bytes.EMPTY, Bytes.of(0), Bytes.of(255)),
                        Arbitraries.oneOf(small, Samples.bytes(0, 40)))
                .as(Bytes::concat);
    }

    @Provide
    Arbitrary<LinkQuality> linkQualities() {
        Arbitrary<Boolean> flags = Arbitraries.of(true, false);
        return Arbitraries.integers()
                .between(1, 16)
                .flatMap(size -> Combinators.combine(
                                flags,
                                Combinators.combine(
                                                flags,
                                                flags,
                                                flags,
                                                Arbitraries.integers().between(0, 255),
                                                Samples.bytes(size, size))
                                        .as(LinkQuality.Entry::new)
                                        .list()
                                        .ofMaxSize(14))
                        .as((complete, entries) -> new LinkQuality(complete, size, entries)));
    }

    @Test
    void aKeyThatHasJustSealedAMessageOpensNoAlteredCopy() {
        AesCcmKey key = new AesCcmKey(Samples.KEY_BYTES);
        Frame frame = Samples.datagram(Samples.PEER, Samples.DEVICE, 7, Message.of(Command.LINK_REJECT))
                .seal(key);
        assertThat(List.of(
                        frame.withData(frame.data().flip(2, 1)),
                        frame.withData(frame.data().flip(frame.data().length() - 1, 1)),
                        frame.withEnvelope(frame.envelope().withSource(Samples.DEVICE)),
                        frame.withEnvelope(frame.envelope().withDestination(Samples.PEER))))
                .allMatch(altered -> Datagram.open(altered, key).isEmpty());
        assertThat(Datagram.open(frame, key)).isPresent();
    }
}
