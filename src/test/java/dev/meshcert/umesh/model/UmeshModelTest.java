package dev.meshcert.umesh.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Observations;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.Level;
import dev.meshcert.umesh.UmeshProtocol;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.ChaChaPoly;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What no default run reaches. The seeded faults and the variants test the rest. */
class UmeshModelTest {
    private static final UmeshProtocol UMESH = new UmeshProtocol();
    private static final PacketCodec CODEC = new PacketCodec(Dialect.DRAFT);
    private static final Key KEY = Key.random(new SplittableRandom(1));
    private static final Tid DEVICE = new Tid(7);

    private final Observations found = new Observations();
    private final UmeshModel model = new UmeshModel(new Profile(
            UMESH,
            new Greeting(
                    "umesh",
                    "",
                    "",
                    true,
                    Set.of(Controls.CONFIGURE),
                    Claims.NONE
                            .withCapability("mode1", true)
                            .withCapability("mode5", true)
                            .withCapability("uorp", true)),
            Claims.NONE,
            Fields.NONE,
            0));

    private void start() {
        model.applied(
                0, new Input.Start(Fields.of("mode", 1).with("plain", true).with("crc", true)));
        model.reported(new Output.Event(0, "tid", Fields.of("tid", DEVICE)), found);
    }

    private List<String> broken() {
        return found.breaches().stream().map(Breach::requirement).toList();
    }

    @Test
    void theModelKnowsWhichOfItsRequirementsBind() throws IllegalAccessException {
        Catalog catalog = Catalog.of(UMESH);
        for (Field constant : RuleIds.class.getDeclaredFields()) {
            if (constant.getType() == String.class) {
                String id = (String) constant.get(null);
                assertThat(RuleIds.ADVISORY.contains(id))
                        .as(id)
                        .isEqualTo(catalog.rule(id).orElseThrow().level() != Level.MUST);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"CHACHA_TAG4, 200, 16384", "AES_TAG4, 1, 65536"})
    void aCounterOf16BitsIsSeenToWrap(Mode mode, int size, int packets) {
        start();
        model.applied(0, new Input.Action("install-key", Formats.installation(KeySlot.outgoing(null), KEY)));
        for (int sent = 0; sent <= packets; sent++) {
            assertThat(found.breaches()).isEmpty();
            Packet packet = new Packet(
                    Header.of(mode, 3, null, DEVICE), Bytes.zeros(size).with(0, sent / packets));
            long counter = (long) sent * CODEC.counterStep(packet) & 0xffff;
            var unused =
                    model.sent(new Output.Transmission(0, new Frame(0, CODEC.encode(packet, KEY, counter))), found);
        }

        assertThat(broken()).contains("UMESH-ENC-d11");
    }

    @ParameterizedTest
    @CsvSource({"true, ''", "false, UMESH-L2-d3"})
    void onlyAnActionThatWasTakenBindsTheDevice(boolean declined, String requirement) {
        start();
        Input send = new Input.Action("send", Fields.of("l3", 3).with("data", "0102"));

        model.applied(0, send);
        if (declined) {
            model.declined(0, send);
        }
        model.timePassed(60_000, found);

        assertThat(String.join(",", broken())).isEqualTo(requirement);
    }

    @ParameterizedTest
    @CsvSource({"AB, mode0", "cd, ''"})
    void anUndeclaredModeIsInUseOnceItsDataIsDelivered(String data, String used) {
        start();

        var unused = model.received(0, new Frame(0, Bytes.fromHex("03 4c 05 ab")));
        model.reported(
                new Output.Event(
                        0, "deliver", Fields.of("stid", 5).with("l3", 3).with("data", data)),
                found);

        assertThat(String.join(",", found.capabilities())).isEqualTo(used);
    }

    @Test
    void aCrcOfAnotherReadingIsNamed() {
        Bytes frame = new PacketCodec(Dialect.DRAFT, Crc16.LITERAL, false)
                .encode(new Packet(Header.of(Mode.CRC16, 3, null, DEVICE), Bytes.of(1)), Key.NONE, 0);

        var unused = model.sent(new Output.Transmission(0, new Frame(0, frame)), found);

        assertThat(found.breaches().get(0).got()).contains("umesh.crc16=literal");
    }

    @Test
    void aPoly1305KeyFromBlock0BreaksNoOtherRule() {
        start();
        model.applied(0, new Input.Action("install-key", Formats.installation(KeySlot.outgoing(null), KEY)));
        for (int counter = 0; counter < 6; counter++) {
            Bytes data = Bytes.zeros(8).with(0, counter);
            model.applied(
                    0,
                    new Input.Action("send", Fields.of("l3", 3).with("mode", 5).with("data", data)));
            Bytes covered = Header.of(Mode.CHACHA_TAG4, 3, null, DEVICE)
                    .encode(Dialect.DRAFT)
                    .concat(CODEC.encrypt(Mode.CHACHA_TAG4, data, KEY, counter));
            Bytes frame = PacketCodec.withLength(
                    covered.concat(ChaChaPoly.tagUnder(KEY, 0, 0, 0, covered).slice(0, 4)));
            var unused = model.sent(new Output.Transmission(0, new Frame(0, frame)), found);
        }
        model.timePassed(60_000, found);

        assertThat(broken()).containsExactly("UMESH-CHACHA-d5");
    }

    @ParameterizedTest
    @CsvSource({"200, ''", "1, UMESH-DISCOVERY-d8"})
    void requestIdsMayCountFromARandomStart(int starts, String requirement) {
        SplittableRandom random = new SplittableRandom(1);
        for (int life = 0; life < 30; life++) {
            start();
            int first = random.nextInt(starts);
            for (int id = first; id < first + 10; id++) {
                Bytes request = new RoutingCodec(Dialect.DRAFT).encode(new Request(id, Bytes.of(life, id), List.of()));
                Packet packet = new Packet(Header.of(Mode.CRC16, 4, null, DEVICE), request);
                var unused = model.sent(new Output.Transmission(0, new Frame(0, CODEC.encode(packet, KEY, 0))), found);
            }
            model.applied(0, new Input.Reboot());
        }

        assertThat(broken())
                .filteredOn(id -> id.contains("DISCOVERY"))
                .containsExactlyElementsOf(requirement.isEmpty() ? List.of() : List.of(requirement));
    }
}
