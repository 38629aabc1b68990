package dev.meshcert.mle.model;

import static dev.meshcert.mle.Samples.DEVICE;
import static dev.meshcert.mle.Samples.PEER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.mle.MleProtocol;
import dev.meshcert.mle.Samples;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import dev.meshcert.protocol.Profile;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the model draws the line between a breach and a choice, on traces that are written out. */
class ExchangeRulesTest {
    private static final Bytes VALUE = Bytes.fromHex("a1b2c3d4");

    private final Samples.Verdicts verdicts = new Samples.Verdicts();
    private MleModel model = started(Set.of(Controls.CONFIGURE));
    private long now;
    private long deviceCounter;

    private static MleModel started(Set<String> controls) {
        Claims claims = Claims.NONE
                .withCapability("updates", true)
                .withCapability("parameter-requests", true)
                .withTimer("response", 20)
                .withTimer("link-timeout", 10_000)
                .withValue("max-links", 2);
        MleModel fresh = new MleModel(new Profile(
                new MleProtocol(), new Greeting("mle", "", "", true, controls, claims), Claims.NONE, Fields.NONE, 0));
        fresh.applied(0, new Input.Start(Samples.CONFIGURATION));
        return fresh;
    }

    @Test
    void blamesAForwardedUpdate() {
        receive(forwarded(update(1, 0)));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-1");
    }

    @Test
    void excusesAForwardedUpdateToTheSiteGroup() {
        receive(forwarded(update(1, 0).to(Ipv6Address.parse("ff05::1"))));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @Test
    void excusesAValueThatAlsoCameLawfully() {
        receive(update(1, 0));
        receive(forwarded(update(2, 0)));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @Test
    void blamesAForgedUpdate() {
        Frame frame = update(1, 0).seal(Samples.key());
        model.received(now, frame.withData(frame.data().flip(frame.data().length() - 1, 1)));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-d1");
    }

    @Test
    void blamesNeitherOfTwoFlawsThatBroughtOneValue() {
        receive(update(1, 0).withHeader(null));
        receive(forwarded(update(2, 0)));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"900, MLE-6.9-d1", "1000, ''", "1100, MLE-6.9-d1"})
    void holdsAValueToItsDelay(long after, String blamed) {
        link(PEER, 1);
        receive(update(2, 1000));
        pass(after);

        assertThat(String.join("", blamedForTheValue())).isEqualTo(blamed);
    }

    @ParameterizedTest
    @CsvSource({"100, MLE-8-5", "9500, ''"})
    void blamesAReplayOnlyUntilTheLinkMayHaveTimedOut(long silence, String blamed) {
        link(PEER, 5);
        pass(silence);
        receive(update(5, 0));

        assertThat(String.join("", blamedForTheValue())).isEqualTo(blamed);
    }

    @Test
    void excusesAReplayAfterALinkReject() {
        link(PEER, 5);
        receive(update(6, 0).with(Message.of(Command.LINK_REJECT)));
        receive(update(5, 0));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, ''", "true, MLE-8-5"})
    void excusesAReplayInACrowdUntilTheDeviceShowsTheLink(boolean shown, String blamed) {
        link(PEER, 5);
        link(Ipv6Address.linkLocal(7), 6);
        link(Ipv6Address.linkLocal(8), 7);
        pass(100);
        if (shown) {
            advertise(true, false);
        }
        receive(update(5, 0));

        assertThat(String.join("", blamedForTheValue())).isEqualTo(blamed);
    }

    @Test
    void letsADeviceDropALinkButNotBringItBack() {
        link(PEER, 5);
        pass(100);
        advertise(true, false);
        advertise(false, false);
        assertThat(verdicts.broken).isEmpty();

        advertise(true, false);

        assertThat(verdicts.broken).containsExactly("MLE-3-d1");
    }

    @Test
    void underLossOwesNothingButStillForbids() {
        model = started(Set.of());
        for (int counter = 1; counter < 5; counter++) {
            receive(request(PEER, counter));
            pass(2000);
        }
        assertThat(verdicts.broken).isEmpty();

        advertise(true, true);

        assertThat(verdicts.broken).containsExactly("MLE-3-d2");
    }

    @Test
    void blamesAnUnsecuredValueThatReplacesASecuredOneUnderBothRules() {
        receive(update(1, 0).with(Message.of(Command.UPDATE, new NetworkParameter(3, 0, Bytes.zeros(4)).toTlv())));
        model.reported(new Output.Event(now, "parameter", Fields.of("id", 3).with("value", "00000000")), verdicts);
        receive(update(2, 0).withHeader(null));
        assertThat(blamedForTheValue()).containsExactlyInAnyOrder("MLE-8-3", "MLE-12-2");
    }

    @ParameterizedTest
    @CsvSource({"0, MLE-6.10-d1", "3, ''"})
    void wantsEachValueInEffectInAnAnswer(int secondId, String blamed) {
        link(PEER, 1);
        receive(update(2, 0));
        assertThat(blamedForTheValue()).isEmpty();
        pass(2000);
        Datagram asking = request(PEER, 3);
        receive(asking.with(TlvNumbering.REGISTRY.askingForParameters(asking.message())));
        send(PEER, Message.of(Command.UPDATE, new NetworkParameter(1, 0, Bytes.of(1, 2)).toTlv()));
        pass(10);
        send(PEER, Message.of(Command.UPDATE, new NetworkParameter(secondId, 0, VALUE).toTlv()));
        pass(2000);
        assertThat(String.join("", verdicts.broken)).isEqualTo(blamed);
    }

    /** The control is a replay that has gone unanswered. */
    @ParameterizedTest
    @CsvSource({"true, 0, MLE-12-2", "true, 1000, ''", "false, 0, ''"})
    void blamesALoweredCounterOnlyAfterAControl(boolean control, long given, String blamed) {
        link(PEER, 20);
        if (control) {
            receive(request(PEER, 15));
        }
        pass(1100);
        Datagram unsecured = request(PEER, 21).withHeader(null);
        receive(unsecured.with(unsecured.message().with(TlvNumbering.REGISTRY.frameCounter(new FrameCounter(given)))));
        link(PEER, 10);
        assertThat(String.join("", verdicts.broken)).isEqualTo(blamed);
    }

    @ParameterizedTest
    @CsvSource({"true, MLE-8-d4", "false, MLE-8-5"})
    void blamesAWrappedCounterOnlyAfterAControl(boolean control, String blamed) {
        link(PEER, 20);
        if (control) {
            receive(request(PEER, 20));
        }
        pass(1100);
        receive(update(FrameCounter.MAX, 5000));
        link(PEER, 10);
        assertThat(verdicts.broken).containsExactly(blamed);
    }

    @Test
    void takesNoDiscardedRequestForASignOfLife() {
        for (long round = 1; round < 4; round++) {
            link(PEER, 10 * round);
            pass(9500);
            receive(request(PEER, 10 * round + 1).withHeader(null));
            pass(100);
            advertise(true, false);
            receive(update(10 * round + 2, 0)
                    .with(Message.of(Command.LINK_REJECT))
                    .withHeader(null));
            pass(1000);
            advertise(false, false);
            pass(100);
        }
        assertThat(verdicts.broken).isEmpty();
    }

    private static Datagram request(Ipv6Address source, long counter) {
        return Samples.datagram(
                source,
                DEVICE,
                counter,
                Message.of(
                        Command.LINK_REQUEST,
                        Tlv.ofNumber(Tlv.SOURCE_ADDRESS, 2, source.eui64()),
                        new Tlv(Tlv.MODE, Bytes.of(0x0e)),
                        Tlv.ofNumber(Tlv.LINK_FRAME_COUNTER, 4, 0),
                        Tlv.ofNumber(Tlv.CHALLENGE, 8, counter)));
    }

    private void link(Ipv6Address peer, long counter) {
        receive(request(peer, counter));
        send(
                peer,
                Message.of(
                        Command.LINK_ACCEPT,
                        new Tlv(Tlv.MODE, Bytes.of(0x0e)),
                        Tlv.ofNumber(Tlv.RESPONSE, 8, counter)));
    }

    private void advertise(boolean incoming, boolean outgoing) {
        LinkQuality.Entry entry =
                new LinkQuality.Entry(incoming, outgoing, false, 32, LinkQuality.addressOf(PEER.eui64()));
        send(
                Ipv6Address.ALL_NODES,
                Message.of(Command.ADVERTISEMENT, new LinkQuality(false, 8, List.of(entry)).toTlv()));
    }

    private static Datagram update(long counter, long delay) {
        return Samples.datagram(
                PEER, DEVICE, counter, Message.of(Command.UPDATE, new NetworkParameter(3, delay, VALUE).toTlv()));
    }

    private static Datagram forwarded(Datagram datagram) {
        return datagram.with(datagram.envelope().withHopLimit(254));
    }

    private void pass(long millis) {
        now += millis;
        model.timePassed(now, verdicts);
    }

    private void receive(Datagram datagram) {
        model.received(now, datagram.seal(Samples.key()));
    }

    private void send(Ipv6Address destination, Message message) {
        model.sent(
                new Output.Transmission(
                        now,
                        Samples.datagram(DEVICE, destination, deviceCounter++, message)
                                .seal(Samples.key())),
                verdicts);
    }

    private Set<String> blamedForTheValue() {
        model.reported(new Output.Event(now, "parameter", Fields.of("id", 3).with("value", "A1B2C3D4")), verdicts);
        return verdicts.broken;
    }
}
