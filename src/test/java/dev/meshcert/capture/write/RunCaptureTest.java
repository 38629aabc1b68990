package dev.meshcert.capture.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bench.Moment;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.fixtures.CheckResult;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCaptureTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "amp, amp.pool-revoked-type=a5",
        "mle, mle.tlv-numbers=body",
        "umesh, umesh.dialect=draft",
    })
    void theCaptureOfAPassingRunShowsNoViolation(String protocol, String setting) throws IOException {
        assertThat(Cli.call("run", "--protocol", protocol, "--set", setting, "--out", folder)
                        .exitCode())
                .isZero();

        CheckResult checked = check(protocol);
        assertThat(checked.verdict()).isEqualTo(RunVerdict.PARTIAL);
        assertThat(checked.breaches()).isEmpty();
        assertThat(checked.notices()).doesNotContain("malformed");
        assertThat(checked.messages()).isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource({"amp, AMP-3.1-4", "mle, MLE-7-2", "mle, MLE-9-2", "mle, MLE-6.4-1", "umesh, UMESH-L2-1"})
    void theCaptureOfAFaultyDeviceShowsItsFault(String protocol, String id) throws IOException {
        Cli.call("run", "--device", "reference:" + id, "--requirement", id, "--out", folder);

        assertThat(check(protocol).breaches()).contains(id);
    }

    @Test
    void wiresharkDecryptsEveryMessageOfTheDeviceWithTheFolderBesideTheCapture() throws IOException {
        Cli.call("run", "--requirement", "MLE-8-5,MLE-4-1", "--set", "mle.port=4321", "--out", folder);

        List<String> commands = Tshark.lines(
                folder.resolve(RunCapture.FILE_NAME),
                "-oudp.check_checksum:TRUE",
                "-Yframe.packet_flags_direction == 2 && udp.checksum.status == 1 && frame.interface_name contains \"MLE-\"",
                "-Tfields",
                "-emle.cmd");

        assertThat(commands)
                .hasSize((int) check("mle").messages())
                .isNotEmpty()
                .allMatch(line -> line.matches("[0-5]"));
    }

    @Test
    void aRigFilesKeyIsNeverWrittenEvenIfAStepHandsItToTheDevice() {
        Protocol mle = Protocols.named("mle");
        Rule rule = Catalog.of(mle).rule("MLE-8-5").orElseThrow();
        Frame frame = new Frame(0, TestPackets.message(TestPackets.TO_ALL, 1), TestPackets.TO_ALL);
        RunCapture capture = new RunCapture();
        capture.connected(mle, Profile.ofStranger(mle, Settings.defaults(mle), Fields.of("key", TestPackets.KEY)));
        capture.finished(
                rule,
                rule.scenarios().get(0),
                ScenarioResult.skipped("", Verdict.PASS, "", "", ""),
                List.of(
                        new Moment.Applied(0, new Input.Start(Fields.of("key", TestPackets.KEY))),
                        new Moment.Applied(0, new Input.Start(Fields.of("key", TestPackets.OTHER_KEY))),
                        new Moment.Sent(
                                new Output.Transmission(1, frame),
                                () -> new Description("", Fields.NONE, Fields.NONE))));

        assertThat(capture.files().values().stream().map(bytes -> new String(bytes, StandardCharsets.ISO_8859_1)))
                .noneMatch(text -> text.contains(TestPackets.KEY.hex()))
                .filteredOn(text -> text.contains(TestPackets.OTHER_KEY.hex()))
                .hasSize(2);
    }

    private CheckResult check(String protocol) throws IOException {
        return CheckResult.of(protocol, Bytes.copyOf(Files.readAllBytes(folder.resolve(RunCapture.FILE_NAME))));
    }
}
