package dev.meshcert.interop;

import static dev.meshcert.interop.Matrices.cells;
import static dev.meshcert.interop.Matrices.rig;
import static dev.meshcert.interop.Matrices.run;
import static dev.meshcert.interop.Matrices.specimen;
import static dev.meshcert.interop.Matrices.verdicts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.WallClock;
import dev.meshcert.results.InteropResult.Cell;
import dev.meshcert.results.InteropResult.Difference;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class InteropRunnerTest {
    @Test
    void aSettingThatMattersTurnsTheMixedPairsRedAndIsNamed() {
        Rig other = rig(new ReferenceConnector("", Fields.of("amp.pool-revoked-type", "a5")));

        RunResult result = run("AMP-MESH-5", other);

        assertThat(verdicts(result, 1)).isEqualTo("pass fail fail pass");
        Cell cell = cells(result).toList().get(1);
        assertThat(cell.differences()).containsExactly(new Difference("amp.pool-revoked-type", "a4", "a5"));
        assertThat(cell.reason()).endsWith("differ in amp.pool-revoked-type (a4 against a5)");
        assertThat(result.verdict()).isEqualTo(RunVerdict.NON_CONFORMANT);
    }

    @Test
    void aDialectFailsOnlyWhereItDoesHarm() {
        assertThat(verdicts(run("UMESH-MESH-1", specimen("plumcore")), 1)).isEqualTo("pass fail fail pass");

        RunResult harmless = run("MLE-MESH-1", specimen("draft-06"));
        assertThat(verdicts(harmless, 1)).isEqualTo("pass pass pass pass");
        assertThat(cells(harmless).toList().get(1).differences())
                .containsExactly(new Difference("mle.tlv-numbers", "registry", "draft-06"));
    }

    @Test
    void theReferenceJoinsAnyNetworkButTwoDevicesMustAgreeOnItsValues() {
        RunResult result = run("MLE-MESH-1", specimen("level-7"), specimen("trusting"));

        assertThat(verdicts(result, 1)).isEqualTo("pass pass pass pass pass fail pass fail pass");
        assertThat(cells(result).toList().get(5).differences())
                .extracting(Difference::name)
                .contains("security-level");
    }

    @Test
    void anEveryFrameRuleFailsACellWhoseStepsAllPassed() {
        RunResult result = run("AMP-MESH-3", specimen("reply-limit-is-distance"));

        assertThat(verdicts(result, 1)).isEqualTo("pass fail pass fail");
        assertThat(cells(result).toList().get(1).reason()).contains("destination (A) to keep AMP-3.5.2-");
    }

    @Test
    void theReferenceMeetingItselfPassesNothingForADevice() {
        RunResult result = run("UMESH-MESH-4", specimen("aes-link"));

        assertThat(verdicts(result, 1)).isEqualTo("pass not-applicable not-applicable not-applicable");
        assertThat(result.requirements().get(0).verdict()).isEqualTo(Verdict.NOT_APPLICABLE);
    }

    @Test
    void aSingleDeviceLeavesTheDiagonalOutAndRunsAsItWouldInProcess() {
        RunResult result = run("AMP-MESH-3", single(ForwardingDevice::new));

        assertThat(verdicts(result, 1)).isEqualTo("pass pass pass not-applicable");
        assertThat(result.verdict()).isEqualTo(RunVerdict.PARTIAL);
        List<ScenarioResult> scenarios = result.requirements().get(0).scenarios();
        assertThat(scenarios.get(1).trace())
                .anyMatch(entry -> entry.kind() == TraceEntry.Kind.FRAME)
                .isEqualTo(scenarios.get(0).trace());
    }

    @Test
    void aMissingControlIsNotRun() {
        RunResult result = run("MLE-MESH-4", single(device -> meddled(device, Controls.REBOOT, input -> {})));

        assertThat(verdicts(result, 1)).isEqualTo("pass pass not-run not-applicable");
        assertThat(result.requirements().get(0).reason()).contains("restarter (A) needs the 'reboot' control");
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void aDeviceThatIsLostIsInconclusive() {
        RunResult result = run("MLE-MESH-1", onFrame(() -> {
            throw new DeviceLostException("the cable came out");
        }));

        assertThat(verdicts(result, 1)).isEqualTo("pass inconclusive inconclusive not-applicable");
        assertThat(result.troubles()).hasSize(2).allMatch(text -> text.matches("device A: .*the cable came out"));
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void aDeviceThatCrashesIsInconclusive() {
        RunResult result = run("MLE-MESH-1", onFrame(() -> {
            throw DisturbedException.byReboot("the device rebooted unasked");
        }));

        assertThat(cells(result).toList().get(1).reason()).isEqualTo("neighbour: the device rebooted unasked");
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void aDeviceThatNeverAnswersIsNotRun() {
        RunResult result = run("MLE-MESH-1", single(device -> {
            throw new DeviceLostException("no such port");
        }));

        assertThat(verdicts(result, 1)).isEqualTo("pass not-run not-run not-run");
        assertThat(result.verdict()).isEqualTo(RunVerdict.INCOMPLETE);
    }

    @Test
    void aRealClockGivesTheSameVerdictsInRealTime() {
        RunResult result = run("UMESH-MESH-1", single(RealClockDevice::new));

        assertThat(verdicts(result, 1)).isEqualTo("pass pass pass not-applicable");
        assertThat(cells(result).limit(3)).extracting(Cell::clock).containsExactly("virtual", "real", "real");
    }

    @Test
    void aFailureAfterTheMediumRanLateIsInconclusive() {
        ReferenceConnector deaf = new ReferenceConnector("deaf-to-broadcasts", Fields.NONE);
        Rig stalling = rig(wanted -> meddled(new RealClockDevice(deaf.connect(wanted)), "", input -> {
            if (input instanceof Input.Receive) {
                WallClock.sleep(2 * Rig.DEFAULT_TOLERANCE);
            }
        }));

        Cell cell = cells(run("UMESH-MESH-1", stalling)).toList().get(1);

        assertThat(cell.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(cell.reason()).startsWith("the medium ran up to");
    }

    private static Rig onFrame(Runnable mishap) {
        return single(device -> meddled(device, "", input -> {
            if (input instanceof Input.Receive) {
                mishap.run();
            }
        }));
    }

    /** The reference as a device of which there is only one. */
    private static Rig single(UnaryOperator<Device> wrapper) {
        return rig(wanted -> wrapper.apply(new ReferenceConnector("", Fields.NONE).connect(wanted)));
    }

    private static Device meddled(Device device, String missingControl, Consumer<Input> beforeInput) {
        return new ForwardingDevice(device) {
            @Override
            public Greeting greeting() {
                Set<String> controls = new HashSet<>(super.greeting().controls());
                controls.remove(missingControl);
                return super.greeting().withControls(controls);
            }

            @Override
            public void apply(Input input) {
                beforeInput.accept(input);
                super.apply(input);
            }
        };
    }
}
