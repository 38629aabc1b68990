package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run tells of the cause, for faults of the real protocols. */
class ExplanationsTest {
    @TempDir
    Path folder;

    @Test
    void aFlagThatIsAlwaysWrongIsOneFinding() {
        Cli.call("run", "--device", "reference:transmit-state-for-all", "--out", folder);

        assertThat(folder.resolve("report.html")).content().contains("Needs attention: 1 finding<");
    }

    @Test
    void theDialectThatExplainsARunIsNamed() {
        Connector plumcore = new ReferenceConnector("", Fields.of("umesh.dialect", "plumcore"));

        assertThat(hints("umesh", plumcore, Claims.NONE.withSettings(Fields.of("umesh.dialect", "draft"))))
                .anyMatch(hint -> hint.startsWith("--set umesh.dialect=plumcore"));
    }

    @Test
    void aTimerThatIsDeclaredTooShortIsNamed() {
        Connector slow = new ReferenceConnector("slow", Fields.NONE);
        long reply = slow.connect(Optional.of(Protocols.named("amp")))
                .greeting()
                .claims()
                .timers()
                .number("reply");

        assertThat(hints("amp", slow, Claims.NONE.withTimer("reply", reply / 2)))
                .anyMatch(hint -> hint.contains("timer 'reply'"));
    }

    private static List<String> hints(String protocol, Connector connector, Claims declared) {
        RunResult result = Runner.run(
                Rig.of("device", List.of(), connector).withOverrides(declared),
                Selection.of(List.of(Catalog.of(Protocols.named(protocol))), List.of()),
                RunOptions.of(1, false).withoutTraces(),
                RunListener.NONE);
        return result.devices().get(0).observedOrNothing().hints();
    }
}
