package dev.meshcert.capture.select;

import static dev.meshcert.capture.fixtures.CaptureFiles.pcap;
import static dev.meshcert.capture.fixtures.TestPackets.ipv4;
import static dev.meshcert.capture.fixtures.TestPackets.join;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import dev.meshcert.vectors.Vector;
import dev.meshcert.vectors.VectorFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** AMP and uMesh, which have no port and no link type of their own. */
class UdpFlowsTest {
    private static final Bytes HELLO = join("c1", Bytes.zeros(16));
    private static final Bytes UNKNOWN_TYPE = HELLO.with(0, 0x77);

    @Test
    void aFlowIsAmpFromItsFirstMessageOnInBothDirections() {
        CheckResult checked = CheckResult.of(
                "amp",
                pcap(101, ipv4(7001, 7002, HELLO), ipv4(8000, 8001, UNKNOWN_TYPE), ipv4(7002, 7001, UNKNOWN_TYPE)));

        assertThat(checked.breaches()).containsExactly("AMP-3.1-d1");
        assertThat(checked.on("AMP-3.1-d1").scenarios())
                .singleElement()
                .matches(s -> s.name().endsWith("127.0.0.1:7002"));
        assertThat(checked.notices()).startsWith("frame 2: UDP that does not look like");
    }

    @Test
    void whatAFlowHeldBeforeItsFirstMessageIsJudgedToo() {
        CheckResult checked = CheckResult.of("amp", pcap(101, ipv4(7002, 7001, UNKNOWN_TYPE), ipv4(7001, 7002, HELLO)));

        assertThat(checked.on("AMP-3.1-d1").reason()).endsWith("(frame 1)");
        assertThat(checked.notices()).isEmpty();
    }

    @Test
    void noiseThatFitsAnUncheckedPacketOnceIsNotUmeshButARunOfThemIs() {
        Bytes noise = ipv4(7001, 7002, join("99 41 01"));
        Bytes fitting = ipv4(7001, 7002, join("02 41 01"));

        assertThat(CheckResult.of("umesh", pcap(101, noise, noise, fitting, noise, fitting, fitting))
                        .messages())
                .isZero();
        assertThat(CheckResult.of("umesh", pcap(101, noise, noise, noise, fitting, fitting, fitting))
                        .messages())
                .isEqualTo(3);
    }

    @Test
    void aGivenPortCarriesNothingElse() {
        Bytes capture = pcap(101, ipv4(7001, 7002, UNKNOWN_TYPE), ipv4(8000, 8001, HELLO));

        assertThat(CheckResult.of("amp", capture).breaches()).isEmpty();
        assertThat(CheckResult.of("amp", capture, options(Set.of(7002), List.of()))
                        .breaches())
                .containsExactly("AMP-3.1-d1");
    }

    @Test
    void onlyTheChosenSenderIsJudged() {
        Bytes capture = pcap(101, ipv4(7001, 7002, HELLO), ipv4(7002, 7001, UNKNOWN_TYPE));

        assertThat(CheckResult.of("amp", capture, options(Set.of(), List.of("7001")))
                        .verdict())
                .isEqualTo(RunVerdict.PARTIAL);
        assertThat(CheckResult.of("amp", capture, options(Set.of(), List.of("127.0.0.1")))
                        .breaches())
                .isNotEmpty();
        assertThat(CheckResult.of("amp", capture, options(Set.of(), List.of("7003")))
                        .verdict())
                .isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void ipv4FragmentsAreJoined() {
        Bytes whole = ipv4(7001, 7002, HELLO);
        Bytes first = join("4500 0024 0007 2000", whole.slice(8, 36));
        Bytes last = join("4500 001d 0007 0002", whole.slice(8, 20), whole.from(36));

        assertThat(CheckResult.of("amp", pcap(228, first, last)).messages()).isEqualTo(1);
    }

    @Test
    void aUmeshPacketIsJudgedButAWellKnownServiceIsNotTakenForOne() {
        Bytes reservedBit = join("02 41 01");

        assertThat(CheckResult.of("umesh", pcap(101, ipv4(7001, 7002, reservedBit)))
                        .breaches())
                .containsExactly("UMESH-L2-1");
        assertThat(CheckResult.of("umesh", pcap(101, ipv4(7001, 53, reservedBit)))
                        .messages())
                .isZero();
    }

    @Test
    void routingIsBlamedUnlessTheDefaultLayerThreeNumberHoldsOtherTraffic() {
        Bytes reservedBit = ipv4(7001, 7002, join("07 8001 06 05 11 01 02"));
        Bytes capture = pcap(101, reservedBit, ipv4(7001, 7002, join("05 8001 06 05 10")));
        CheckOptions given = new CheckOptions(
                Claims.NONE.withValue("l3-uorp", 4), List.of(), Bytes.EMPTY, Set.of(), List.of(), Map.of(), false, "");

        assertThat(CheckResult.of("umesh", pcap(101, reservedBit)).breaches()).containsExactly("UMESH-RREP-2");
        assertThat(CheckResult.of("umesh", capture).on("UMESH-RREP-2").verdict())
                .isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(CheckResult.of("umesh", capture).verdict()).isEqualTo(RunVerdict.INCOMPLETE);
        assertThat(CheckResult.of("umesh", capture, given).breaches()).containsExactly("UMESH-RREP-2");
    }

    @Test
    void aBadCrcIsNeitherBlamedNorPassedOver() {
        Bytes sound = join("0f 14 ac02 01 313233343536373839 3f51");
        Bytes once = pcap(101, ipv4(7001, 7002, sound));
        Bytes withDamage = pcap(101, ipv4(7001, 7002, sound), ipv4(7001, 7002, sound.flip(8, 1)));

        assertThat(CheckResult.of("umesh", once).on("UMESH-ENC-d2").verdict()).isEqualTo(Verdict.PASS);
        assertThat(CheckResult.of("umesh", withDamage).on("UMESH-ENC-d2").reason())
                .contains("frame 2 cannot be judged");
    }

    @Test
    void anyOfSeveralKeysOpensAPlumcorePacket() throws IOException {
        Vector vector = VectorFile.parse("", Files.readString(Path.of("vectors", "umesh-plumcore.json"))).stream()
                .filter(v -> v.result() == Vector.Result.VALID && v.context().has("key"))
                .findFirst()
                .orElseThrow();
        Bytes capture = pcap(101, ipv4(7001, 7002, vector.bytes()));
        Bytes wrong = Bytes.zeros(32).with(0, 0x55);

        assertThat(CheckResult.of(
                                "umesh",
                                capture,
                                plumcore(wrong, vector.context().bytes("key")))
                        .notices())
                .isEmpty();
        assertThat(CheckResult.of("umesh", capture, plumcore(wrong)).verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    private static CheckOptions options(Set<Integer> ports, List<String> senders) {
        return new CheckOptions(Claims.NONE, List.of(), Bytes.EMPTY, ports, senders, Map.of(), false, "");
    }

    private static CheckOptions plumcore(Bytes... keys) {
        Claims claims = Claims.NONE.withSettings(Fields.of("umesh.dialect", "plumcore"));
        return new CheckOptions(claims, List.of(keys), Bytes.EMPTY, Set.of(), List.of(), Map.of(), false, "");
    }
}
