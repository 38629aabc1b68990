package dev.meshcert.umesh.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.UmeshProtocol;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatRulesTest {
    private static final UmeshProtocol UMESH = new UmeshProtocol();
    private static final Profile STRANGER = Profile.ofStranger(UMESH, Settings.defaults(UMESH), Fields.NONE);
    private static final Profile WITH_AGENT = new Profile(
            UMESH,
            new Greeting("umesh", "", "", true, Set.of(Controls.CONFIGURE), Claims.NONE.withCapability("uorp", true)),
            Claims.NONE,
            Fields.NONE,
            0);

    private static final class Noted implements Findings {
        private final List<String> broken = new ArrayList<>();
        private final List<String> used = new ArrayList<>();

        @Override
        public void held(String requirement) {
            assertThat(broken).doesNotContain(requirement);
        }

        @Override
        public void broken(String requirement, String expected, String got) {
            broken.add(requirement.substring("UMESH-".length()));
        }

        @Override
        public void used(String capability) {
            used.add(capability);
        }
    }

    private static Noted send(UmeshModel watcher, Bytes frame) {
        Noted noted = new Noted();
        var description = watcher.sent(new Output.Transmission(0, new Frame(0, frame)), noted);
        assertThat(description.get().name()).isNotBlank();
        return noted;
    }

    private static List<String> broken(Profile profile, Bytes frame) {
        return send(new UmeshModel(profile), frame).broken;
    }

    @Test
    void aModeThatIsSentIsInUseUnlessNoiseCouldExplainIt() {
        Bytes plain = Bytes.fromHex("02 40 01");

        assertThat(send(new UmeshModel(WITH_AGENT), plain).used).containsExactly("mode0");
        assertThat(send(new UmeshModel(STRANGER), plain).used).isEmpty();
    }

    @Test
    void theEndOfALongAddressIsNotBlamedAsAConstraint() {
        Bytes address = Bytes.fromHex("ab 84 01").concat(Bytes.zeros(14));
        Bytes withOneHeaderByte =
                PacketCodec.withLength(Bytes.fromHex("c0 01 01 00 07").concat(address));
        UmeshModel informed = new UmeshModel(WITH_AGENT);
        informed.applied(0, new Input.Start(Fields.NONE));
        informed.applied(0, new Input.Action("discover", Fields.of("address", address)));

        assertThat(broken(WITH_AGENT, withOneHeaderByte)).containsExactly("RREQ-4", "RREQ-5");
        assertThat(send(informed, withOneHeaderByte).broken).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            02 40 01                | ''        | ''
            03 40 01                | L2-d1     | ''
            02 c0 80                | L2-d2     | ''
            02 00 05                | ADDR-1    | ''
            06 40 81 80 80 80 10    | ADDR-d1   | ''
            03 f0 40 01             | ENC-d5    | ''
            04 51 01 00 00          | ENC-d2    | ''
            02 41 01                | L2-1      | L2-1
            03 c0 04 01             | L2-2      | L2-2
            04 c0 01 01 10          | RREP-d1   | ''
            04 c0 01 01 22          | ERRTYPE-2 | ERRTYPE-2
            06 c0 01 01 20 03 07    | ERRTYPE-1 | ''
            04 c0 01 01 24          | ''        | ''
            06 c0 01 01 11 01 01    | RREP-2    | RREP-2
            """)
    void aCaptureIsBlamedOnlyForWhatNeitherNoiseNorIgnoranceExplains(String hex, String withAgent, String overheard) {
        assertThat(String.join(",", broken(WITH_AGENT, Bytes.fromHex(hex)))).isEqualTo(withAgent);
        assertThat(String.join(",", broken(STRANGER, Bytes.fromHex(hex)))).isEqualTo(overheard);
    }

    @Provide
    Arbitrary<Bytes> frames() {
        return Samples.bytes(0, 30)
                .flatMap(bytes -> Arbitraries.of(
                        bytes,
                        PacketCodec.withLength(bytes),
                        PacketCodec.withLength(Bytes.of(0xc0, 1, 1).concat(bytes))));
    }

    @Property(seed = "1", tries = 1000)
    void anOnlookerNeverBlamesMoreThanAnAgentsHost(@ForAll("frames") Bytes frame) {
        assertThat(broken(STRANGER, frame)).isSubsetOf(broken(WITH_AGENT, frame));
    }
}
