package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.firmware.HostFirmware;
import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerRigTest {
    @TempDir
    Path folder;

    @Test
    void theExampleFirmwareIsCertifiedInAContainerWhoseLogIsKept() throws Exception {
        requireEngine();

        Benches.Run run = Benches.run(firmwareRig("log = 'logs/container.log'"));

        assertThat(run.exitCode()).as(run.call().out()).isZero();
        assertThat(Cli.results(run.folder()).path("verdict").asText()).isEqualTo("conformant");
        assertThat(folder.resolve("logs/container.log")).content().contains(HostFirmware.LISTENING);
        assertThat(run.resultsText()).contains(HostFirmware.LISTENING);
        assertThat(containersLeft()).isEmpty();
    }

    @Test
    void anImageThatEndsAtOnceIsReportedWithItsLastWords() throws Exception {
        requireEngine();
        String context = HostFirmware.dockerfile().getParent().toString();
        docker("build", "--tag", "localhost/meshcert-test", context);
        Path rig = rig("image = 'localhost/meshcert-test'", "arguments = ['--no-such-option']");

        Benches.Run run = Benches.run(rig);

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).containsPattern("the container exited with status [1-9].*it last said");
        assertThat(containersLeft()).isEmpty();
    }

    @Test
    void aDockerfileThatDoesNotBuildIsReported() {
        requireEngine();
        Benches.write(folder.resolve("Dockerfile"), "FROM scratch\nCOPY absent /\n");

        assertThat(Benches.run(rig("dockerfile = '.'")).troubles()).contains("cannot build", "absent");
    }

    @Test
    void anInterruptedRunLeavesNoContainer() throws Exception {
        requireEngine();
        Path log = folder.resolve("container.log");
        Path rig = firmwareRig("log = 'container.log'", "arguments = ['--udp', '0.0.0.0:4700', '--clock', 'real']");
        try (Child meshcert = Child.meshcert(folder, List.of(), Benches.runArguments(rig))) {
            Benches.await("the container", () -> log.toFile().length() > 0);
            assertThat(containersLeft()).isNotEmpty();

            meshcert.process().destroy();
            meshcert.finish();
        }

        assertThat(containersLeft()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"TESTCONTAINERS_REUSE_ENABLE=true", "TESTCONTAINERS_REUSE_ENABLE=false"})
    void theAgentIsPublishedOnLoopbackOnlyAndNoHelperImageIsNeeded(String setting) throws Exception {
        requireEngine();

        assertThat(portsWhileRunning(List.of("env", "-u", "TESTCONTAINERS_HOST_OVERRIDE", setting)))
                .matches("127\\.0\\.0\\.1:\\d+->4700/udp");
    }

    @Test
    void fromAnotherContainerOfTheEngineTheAgentIsReachedWithoutBeingPublished() throws Exception {
        requireEngine();
        Tools.requireRoot();
        docker(
                "build",
                "--tag",
                "localhost/meshcert-test",
                HostFirmware.dockerfile().getParent().toString());
        String job = "meshcert-test-job-" + ProcessHandle.current().pid();
        docker("run", "--detach", "--name", job, "localhost/meshcert-test");
        try {
            String pid = docker("inspect", "--format", "{{.State.Pid}}", job).strip();

            assertThat(portsWhileRunning(
                            List.of(Tools.require("nsenter").toString(), "--target", pid, "--net", "--uts")))
                    .isEqualTo("4700/udp");
        } finally {
            docker("rm", "--force", job);
        }
    }

    /** The device's ports as the engine lists them, once its agent has answered. */
    private String portsWhileRunning(List<String> prefix) throws Exception {
        Path rig = firmwareRig("arguments = ['--udp', '0.0.0.0:4700', '--clock', 'real']");
        try (Child meshcert = Child.meshcert(folder, prefix, "doctor", "--rig", rig)) {
            meshcert.awaitOutput("(ok +greeting)");
            String ports = docker("ps", "--filter", "label=dev.meshcert.device", "--format", "{{.Ports}}");
            meshcert.process().destroy();
            meshcert.finish();
            return ports.strip();
        }
    }

    @Test
    @Timeout(30)
    void withNoEngineItSaysSo() throws Exception {
        Benches.Run run = runAgainst(folder.resolve("absent.sock"));

        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(run.troubles()).contains("no container engine answers at unix://" + folder);
        assertThat(run.call().out()).doesNotContain("SLF4J", "org.testcontainers");
    }

    @Test
    void anEngineThatNeverAnswersIsGivenUpOn() throws Exception {
        Path socket = folder.resolve("mute.sock");
        try (ServerSocketChannel mute = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            mute.bind(UnixDomainSocketAddress.of(socket));

            assertThat(runAgainst(socket).troubles()).contains("no container engine answers", "no answer within");
        }
    }

    @Test
    void otherRigsDoNotLoadTestcontainers() throws Exception {
        Path classes = folder.resolve("classes.log");
        Path rig = Benches.rigFile(folder, "amp", "transport = 'exec'", "command = 'exit 1'");
        List<String> logging = List.of("env", "JAVA_TOOL_OPTIONS=-Xlog:class+load:file=" + classes);

        Child.meshcert(folder, logging, "doctor", "--rig", rig).finish();

        assertThat(Files.readString(classes)).contains("rig.file.RigFile").doesNotContain("org.testcontainers");
    }

    private Benches.Run runAgainst(Path socket) throws Exception {
        List<String> engine = List.of("env", "DOCKER_HOST=unix://" + socket);
        try (Child meshcert =
                Child.meshcert(folder, engine, Benches.runArguments(rig("image = 'unused'"), "AMP-2.3.3-1"))) {
            return new Benches.Run(meshcert.finish(), folder.resolve("out"));
        }
    }

    // Only an engine that the build was pointed at is used, never one that happens to run on the machine.
    private static void requireEngine() {
        Tools.assume(System.getenv("DOCKER_HOST") != null, "needs a container engine; see .ci/with-container-engine");
        Tools.require("docker");
    }

    private String containersLeft() throws Exception {
        return docker("ps", "--all", "--quiet", "--filter", "label=dev.meshcert.device");
    }

    private String docker(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of("docker"));
        command.addAll(List.of(arguments));
        Cli.Call call = Child.start(folder, command).finish();
        assertThat(call.exitCode()).as(call.out()).isZero();
        return call.out();
    }

    private Path firmwareRig(String... lines) {
        return rig("dockerfile = '" + HostFirmware.dockerfile() + "'", String.join("\n", lines));
    }

    private Path rig(String... lines) {
        return Benches.rigFile(
                folder,
                "amp",
                "transport = 'container'",
                "port = " + HostFirmware.CONTAINER_PORT,
                String.join("\n", lines));
    }
}
