package dev.meshcert.mle.model;

import static dev.meshcert.mle.Samples.DEVICE;
import static dev.meshcert.mle.Samples.PEER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.mle.MleProtocol;
import dev.meshcert.mle.Samples;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Watcher;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The watcher as a capture uses it: of a stranger, with two keys to try and no start. */
class MleModelTest {
    private static final Bytes SECOND_KEY = Bytes.fromHex("ff".repeat(16));

    private final MleProtocol protocol = new MleProtocol();
    private final Samples.Verdicts verdicts = new Samples.Verdicts();
    private final Watcher watcher = protocol.watcher(Profile.ofStranger(
            protocol, Settings.defaults(protocol), Fields.of("key", Samples.KEY_BYTES + "," + SECOND_KEY)));

    @Test
    void blamesACounterThatRepeatsUnderOneKeyOnly() {
        send(reject(7).seal(Samples.key()));
        send(reject(7).seal(new AesCcmKey(SECOND_KEY)));
        send(reject(6).seal(Samples.key()));
        assertThat(verdicts.broken).isEmpty();
        assertThat(verdicts.held).contains("MLE-4-1", "MLE-7-2", "MLE-7-d1");

        send(reject(7).seal(Samples.key()));
        assertThat(verdicts.broken).containsExactly("MLE-4-1");
    }

    @Test
    void findsARestartedCounterInACaptureWithManyLosses() {
        for (int counter = 0; counter < 9000; counter += 3) {
            send(reject(counter).seal(Samples.key()));
        }
        send(reject(1).seal(Samples.key()));
        assertThat(verdicts.broken).isEmpty();

        send(reject(3).seal(Samples.key()));
        assertThat(verdicts.broken).containsExactly("MLE-4-1");
    }

    @Test
    void judgesNothingUnderAKeyThatItLacks() {
        Frame foreign = reject(1).seal(new AesCcmKey(Bytes.zeros(16)));

        send(foreign);

        assertThat(send(foreign).name()).startsWith("Unreadable");
        assertThat(verdicts.broken).isEmpty();
        assertThat(verdicts.held).isEmpty();
    }

    @Test
    void isNotMisledByLevel4UnderAKeyThatItLacks() {
        AesCcmKey foreign = new AesCcmKey(Bytes.zeros(16));
        for (int counter = 0; counter < 20_000; counter++) {
            Datagram datagram = request(counter, Bytes.of(1, 2)).to(Ipv6Address.parse("ff05::1"));
            send(datagram.withHeader(datagram.header().withLevel(4)).seal(foreign));
        }

        assertThat(verdicts.broken).isEmpty();
    }

    @Test
    void takesARepeatedSiteMulticastForForwarding() {
        Frame update = reject(1)
                .with(Message.of(Command.UPDATE))
                .to(Ipv6Address.parse("ff05::1"))
                .seal(Samples.key());

        send(update);
        send(update.withEnvelope(update.envelope().withHopLimit(254)));

        assertThat(verdicts.broken).isEmpty();
    }

    @Test
    void findsARepeatedChallengeAfterThousandsOfOthers() {
        SplittableRandom random = new SplittableRandom(1);
        Bytes first = Bytes.random(random, 8);
        send(request(0, first).seal(Samples.key()));
        for (int counter = 1; counter < 17_000; counter++) {
            send(request(counter, Bytes.random(random, 8)).seal(Samples.key()));
        }
        assertThat(verdicts.broken).isEmpty();

        send(request(17_000, first).seal(Samples.key()));
        assertThat(verdicts.broken).containsExactly("MLE-6.4-1");
    }

    @Test
    void letsShortChallengesRecurByChance() {
        SplittableRandom random = new SplittableRandom(1);
        for (int counter = 0; counter < 2000; counter++) {
            send(request(counter, Bytes.random(random, 2)).seal(Samples.key()));
        }

        assertThat(verdicts.broken).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, MLE-6.4-1", "20, ''"})
    void blamesAFourByteChallengeThatComesTwiceInARow(int between, String blamed) {
        SplittableRandom random = new SplittableRandom(1);
        for (int counter = 0; counter < 100; counter++) {
            boolean chosen = counter == 99 || counter == 98 - between;
            send(request(counter, chosen ? Bytes.of(1, 2, 3, 4) : Bytes.random(random, 4))
                    .seal(Samples.key()));
        }
        assertThat(String.join("", verdicts.broken)).isEqualTo(blamed);
    }

    @Test
    void headlinesTheCounterTheChallengeAndWhatIsUnusual() {
        Frame frame = request(10, Bytes.fromHex("5f1c000000000000")).seal(Samples.key());

        Description description = send(frame.withEnvelope(frame.envelope().withHopLimit(64)));

        assertThat(description.name() + " " + description.headline())
                .isEqualTo("Link Request hop-limit=64 counter=10 challenge=5f1c…");
        assertThat(description.details().text("challenge")).isEqualTo("5f1c000000000000");
    }

    @Property(seed = "1", tries = 300)
    void describesAnyPayload(@ForAll("bodies") Bytes body) {
        assertThat(send(reject(0).seal(Samples.key()).withData(Bytes.of(255, 4).concat(body)))
                        .name())
                .isNotBlank();
    }

    @Provide
    Arbitrary<Bytes> bodies() {
        return Samples.bytes(1, 12)
                .map(value -> Bytes.of(value.at(0) % 11, value.length() - 1).concat(value.from(1)));
    }

    @Property(seed = "2", tries = 200)
    void usedCountersAgreeWithASet(@ForAll List<@LongRange(max = 40) Long> counters) {
        UsedCounters used = new UsedCounters();
        Set<Long> model = new HashSet<>();

        counters.forEach(counter -> assertThat(used.add(counter)).isEqualTo(model.add(counter)));
    }

    private static Datagram reject(long counter) {
        return Samples.datagram(DEVICE, PEER, counter, Message.of(Command.LINK_REJECT));
    }

    private static Datagram request(long counter, Bytes challenge) {
        return reject(counter).with(Message.of(Command.LINK_REQUEST, new Tlv(Tlv.CHALLENGE, challenge)));
    }

    private Description send(Frame frame) {
        return watcher.sent(new Output.Transmission(0, frame), verdicts).get();
    }
}
