package dev.meshcert.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.VendorFeatures;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The words inside step parameters are promised too, and only running them shows that they are still understood. */
class ReleasedStepsTest {
    @Test
    void scenariosInTheReleasedWordsStillPassOnTheReference() {
        List<Catalog> catalogs = VendorFeatures.catalogs(
                Protocols.all(), List.of(Path.of("src/test/resources/released/format-1/features")));

        RunResult result = Runner.run(
                DeviceUris.rig("reference", Fields.NONE),
                Selection.of(catalogs, List.of("KEPT")),
                RunOptions.of(1, false).withoutTraces(),
                RunListener.NONE);

        assertThat(result.requirements())
                .hasSize(3)
                .flatExtracting(RequirementResult::scenarios)
                .filteredOn(scenario -> scenario.verdict() != Verdict.PASS)
                .extracting(scenario -> scenario.location() + ": " + scenario.reason())
                .isEmpty();
    }
}
