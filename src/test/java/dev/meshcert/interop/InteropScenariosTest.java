package dev.meshcert.interop;

import static dev.meshcert.interop.Matrices.cells;
import static dev.meshcert.interop.Matrices.run;
import static dev.meshcert.interop.Matrices.specimen;
import static dev.meshcert.interop.Matrices.verdicts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.InteropResult.Cell;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every interop scenario can fail, in the faulty device's role only, and none fails a lawful device. */
class InteropScenariosTest {
    // The cells: the reference with itself, the fault in the second role, in the first, and in both.
    private static final String AS_FIRST = "pass pass fail fail";
    private static final String AS_SECOND = "pass fail pass fail";
    private static final String AS_EITHER = "pass fail fail fail";

    record Proof(String requirement, int scenario, String fault, String verdicts) {}

    static List<Proof> proofs() {
        return List.of(
                new Proof("AMP-MESH-1", 1, "leaf-only", AS_EITHER),
                new Proof("AMP-MESH-1", 2, "gives-up-after-three-requests", AS_SECOND),
                new Proof("AMP-MESH-2", 1, "same-pool-for-all", AS_FIRST),
                new Proof("AMP-MESH-2", 2, "same-pool-for-all", AS_FIRST),
                new Proof("AMP-MESH-3", 1, "code-zero-unacknowledged", AS_SECOND),
                new Proof("AMP-MESH-3", 2, "drops-passing-acknowledgements", AS_EITHER),
                new Proof("AMP-MESH-4", 1, "gateway-handshake-unanswered", AS_FIRST),
                new Proof("AMP-MESH-5", 1, "link-loss-untold", AS_FIRST),
                new Proof("AMP-MESH-5", 2, "goodbye-only-acknowledged", AS_SECOND),
                new Proof("MLE-MESH-1", 1, "reverses-response", AS_EITHER),
                new Proof("MLE-MESH-2", 1, "always-perfect-idr", "pass warn pass warn"),
                new Proof("MLE-MESH-2", 2, "unsecured-advertisements", "pass warn warn warn"),
                new Proof("MLE-MESH-3", 1, "announces-delay-in-seconds", AS_FIRST),
                new Proof("MLE-MESH-3", 2, "applies-at-once", AS_EITHER),
                new Proof("MLE-MESH-4", 1, "counter-restarts", AS_FIRST),
                new Proof("UMESH-MESH-1", 1, "deaf-to-broadcasts", AS_SECOND),
                new Proof("UMESH-MESH-2", 1, "no-grace", AS_SECOND),
                new Proof("UMESH-MESH-3", 1, "replies-to-first-sender", AS_SECOND),
                new Proof("UMESH-MESH-3", 2, "maximum-as-minimum", AS_FIRST),
                new Proof("UMESH-MESH-3", 3, "replies-to-first-sender", AS_SECOND),
                new Proof("UMESH-MESH-3", 4, "replies-to-last-sender", AS_SECOND),
                new Proof("UMESH-MESH-4", 1, "ignores-errors", AS_SECOND),
                new Proof("UMESH-MESH-4", 2, "ignores-errors", AS_EITHER),
                new Proof("UMESH-MESH-5", 1, "nonce-ignored", "pass inconclusive fail fail"),
                new Proof("UMESH-MESH-5", 2, "other-hmac", "pass pass inconclusive inconclusive"));
    }

    @ParameterizedTest
    @MethodSource("proofs")
    void aFaultTurnsOnlyTheCellsOfItsRoleRed(Proof proof) {
        RunResult result = run(proof.requirement(), specimen(proof.fault()));

        assertThat(verdicts(result, proof.scenario()))
                .as("%s", cells(result).map(Cell::reason).toList())
                .isEqualTo(proof.verdicts());
    }

    @Test
    void everyScenarioHasAProof() {
        List<String> scenarios = InteropCatalog.of(Protocols.all()).stream()
                .flatMap(catalog -> catalog.rules().stream())
                .flatMap(rule ->
                        IntStream.rangeClosed(1, rule.scenarios().size()).mapToObj(number -> rule.id() + " " + number))
                .toList();

        assertThat(proofs())
                .map(proof -> proof.requirement() + " " + proof.scenario())
                .containsAll(scenarios);
    }

    static Stream<Arguments> variants() {
        return Protocols.all().stream()
                .filter(protocol -> protocol.meshing().isPresent())
                .flatMap(protocol -> protocol.variants().stream()
                        .map(variant -> Arguments.of(protocol.name() + " " + variant.name(), protocol, variant)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("variants")
    void aVariantWorksWithAReferenceThatReadsTheDraftAsItDoes(String title, Protocol protocol, Variant variant) {
        Fields settings =
                variant.firmware().apply(Settings.defaults(protocol)).claims().settings();

        RunResult result = run(protocol.name(), settings, specimen(variant.name()));

        assertThat(cells(result))
                .as(title)
                // A variant that departs from one of the suite's choices cannot speak that mode with the reference.
                .filteredOn(cell -> variant.departures().isEmpty()
                        || !String.valueOf(cell.reason()).startsWith("the draft is silent"))
                .allSatisfy(cell -> assertThat(cell.verdict())
                        .as(cell.scenario() + ": " + cell.reason())
                        .isIn(Verdict.PASS, Verdict.NOT_APPLICABLE))
                .anyMatch(cell -> cell.row().equals("A") && cell.verdict() == Verdict.PASS);
    }
}
