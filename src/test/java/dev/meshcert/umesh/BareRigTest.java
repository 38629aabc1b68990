package dev.meshcert.umesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Input;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.testing.FramesOnlyDevice;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The features against a node that has no agent and is never reset. */
class BareRigTest {
    private static final Protocol UMESH = Protocols.named("umesh");
    private static final String ADDRESS = "c0ffee";

    private static List<RequirementResult> run(Firmware firmware, List<String> ids) {
        Device node = new SimulatedDevice("umesh", "bare", "1", firmware);
        node.apply(new Input.Start(Fields.of("mode", 1).with("plain", true).with("address", ADDRESS)));
        Rig rig = Rig.of("bare", List.of(), wanted -> new FramesOnlyDevice(node))
                .withOverrides(Claims.NONE.withValue("address", ADDRESS));
        Selection selection = Selection.of(List.of(Catalog.of(UMESH)), ids);
        return Runner.run(rig, selection, RunOptions.of(1, false), RunListener.NONE)
                .requirements();
    }

    @Test
    void theReferencePassesAllThatFramesCanShow() {
        List<RequirementResult> results = run(UMESH.reference(Settings.defaults(UMESH)), List.of());

        assertThat(results)
                .allSatisfy(result -> assertThat(result.verdict())
                        .as("%s: %s", result.id(), result.reason())
                        .isIn(Verdict.PASS, Verdict.NOT_RUN));
        assertThat(results)
                .filteredOn(result -> result.verdict() == Verdict.PASS)
                .extracting(RequirementResult::id)
                .contains("UMESH-ACCEPT-d2", "UMESH-ADDR-d2", "UMESH-FORWARD-d1", "UMESH-RREP-1", "UMESH-RREP-d4");
    }

    @ParameterizedTest
    @CsvSource({
        "compares-16-bits-of-tid, FAIL",
        "short-crc-comparison, FAIL",
        "tid-wraps-at-32-bits, WARN",
        "answers-from-cache, FAIL"
    })
    void aFaultShowsInFramesAlone(String name, Verdict verdict) {
        var fault = UMESH.faults().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();

        assertThat(run(fault.firmware().apply(Settings.defaults(UMESH)), List.of(fault.requirement())))
                .filteredOn(result -> result.id().equals(fault.requirement()))
                .extracting(RequirementResult::verdict)
                .containsExactly(verdict);
    }
}
