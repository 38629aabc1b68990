package dev.meshcert.mle.model;

import static dev.meshcert.mle.Samples.DEVICE;
import static dev.meshcert.mle.Samples.PEER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.mle.MleProtocol;
import dev.meshcert.mle.Samples;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the watcher makes of a parameter event, on a device with an agent that declares nothing. */
class ProvenanceTest {
    private static final Bytes VALUE = Bytes.fromHex("a1b2c3");

    private final MleProtocol protocol = new MleProtocol();
    private final Samples.Verdicts verdicts = new Samples.Verdicts();
    private final MleModel watcher = new MleModel(
            Network.of(Profile.ofStranger(protocol, Settings.defaults(protocol), Fields.NONE)
                    .claims()),
            control -> true,
            new Keys(Fields.NONE));

    @BeforeEach
    void start() {
        watcher.applied(0, new Input.Start(Samples.CONFIGURATION));
    }

    @Test
    void blamesAForwardedUpdate() {
        receive(forwarded(update(1)));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-1");
    }

    @Test
    void excusesAForwardedUpdateToTheSiteGroup() {
        receive(forwarded(update(1).to(Ipv6Address.parse("ff05::1"))));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @Test
    void excusesAValueThatAlsoCameLawfully() {
        receive(update(1));
        receive(forwarded(update(2)));

        assertThat(blamedForTheValue()).isEmpty();
    }

    @Test
    void blamesAForgedUpdate() {
        Frame frame = update(1).seal(Samples.key());
        watcher.received(0, frame.withData(frame.data().flip(frame.data().length() - 1, 1)));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-d1");
    }

    @Test
    void blamesAnUnsecuredUpdate() {
        receive(update(1).withHeader(null));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-3");
    }

    @Test
    void blamesACounterThatTheDeviceHasAccepted() {
        acceptRequest(5);
        receive(update(5));

        assertThat(blamedForTheValue()).containsExactly("MLE-8-5");
    }

    @Test
    void excusesACounterThatTheDeviceMayHaveDropped() {
        acceptRequest(5);
        receive(update(6).with(Message.of(Command.LINK_REJECT)));
        receive(update(5));

        assertThat(blamedForTheValue()).isEmpty();
    }

    private void acceptRequest(long counter) {
        Bytes challenge = Bytes.zeros(8);
        receive(update(counter).with(Message.of(Command.LINK_REQUEST, new Tlv(Tlv.CHALLENGE, challenge))));
        Datagram accept =
                Samples.datagram(DEVICE, PEER, 0, Message.of(Command.LINK_ACCEPT, new Tlv(Tlv.RESPONSE, challenge)));
        watcher.sent(new Output.Transmission(0, accept.seal(Samples.key())), verdicts);
    }

    private static Datagram update(long counter) {
        return Samples.datagram(
                PEER, DEVICE, counter, Message.of(Command.UPDATE, new NetworkParameter(3, 0, VALUE).toTlv()));
    }

    private static Datagram forwarded(Datagram datagram) {
        return datagram.with(datagram.envelope().withHopLimit(254));
    }

    private void receive(Datagram datagram) {
        watcher.received(0, datagram.seal(Samples.key()));
    }

    private Iterable<String> blamedForTheValue() {
        watcher.reported(new Output.Event(0, "parameter", Fields.of("id", 3).with("value", "A1B2C3")), verdicts);
        return verdicts.broken;
    }
}
