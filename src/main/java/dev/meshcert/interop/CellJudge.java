package dev.meshcert.interop;

import dev.meshcert.bench.Breach;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.MeshRecorder;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.Level;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.Outcome;
import dev.meshcert.text.Durations;
import java.util.Optional;

/** Turns how the steps ended, and what the watchers saw meanwhile, into a cell's outcome. */
record CellJudge(Protocol protocol, Mesh mesh) {
    Outcome judge(Outcome ofSteps) {
        Outcome outcome = qualified(ofSteps);
        if (outcome.verdict() == Verdict.FAIL || outputWasLost()) {
            return outcome;
        }
        // A warning must not hide that a scenario was left undecided.
        Optional<Outcome> nodeBreach = firstOffence(Level.MUST)
                .or(() -> outcome.verdict() == Verdict.PASS ? firstOffence(Level.SHOULD) : Optional.empty());
        return nodeBreach.orElse(outcome);
    }

    private Outcome qualified(Outcome outcome) {
        Optional<MeshRecorder.Trouble> trouble = mesh.chronicle().trouble();
        if (trouble.isPresent()) {
            return Outcome.of(outcome.verdict(), trouble.get().node() + ": " + outcome.reason());
        }
        if (outcome.verdict().isBreach() && mesh.worstLag() > mesh.harmlessLag()) {
            return Outcome.of(
                    Verdict.INCONCLUSIVE,
                    "the medium ran up to " + Durations.format(mesh.worstLag())
                            + " late, which the rig's tolerance or a device's timers do not allow for, and then "
                            + outcome.reason());
        }
        if (outcome.verdict() != Verdict.PASS) {
            return outcome;
        }
        return mesh.roles().stream()
                .map(mesh::node)
                .filter(Node::isSilent)
                .findFirst()
                .map(node -> Outcome.of(
                        Verdict.INCONCLUSIVE, node + " sent and reported nothing, and silence proves nothing"))
                .orElse(outcome);
    }

    /** The watchers then judged with a gap in what they knew. */
    private boolean outputWasLost() {
        return mesh.chronicle()
                .trouble()
                .filter(trouble -> trouble.cause() instanceof DisturbedException disturbed && !disturbed.rebooted())
                .isPresent();
    }

    private Optional<Outcome> firstOffence(Level level) {
        return mesh.chronicle().breaches().stream()
                .filter(nodeBreach -> !isDeclared(nodeBreach))
                .filter(nodeBreach -> levelOf(nodeBreach.breach()) == level)
                .findFirst()
                .map(nodeBreach -> outcomeOf(nodeBreach, level));
    }

    /** A declared dialect fails in a conformance run. Here it shows as a difference, and counts only if it does harm. */
    private boolean isDeclared(MeshRecorder.NodeBreach nodeBreach) {
        return protocol.meshing()
                .orElseThrow()
                .declaredDepartures(mesh.node(nodeBreach.node()).profile())
                .contains(nodeBreach.breach().requirement());
    }

    private Outcome outcomeOf(MeshRecorder.NodeBreach nodeBreach, Level level) {
        Breach breach = nodeBreach.breach();
        Breach named = new Breach(
                breach.requirement(),
                mesh.node(nodeBreach.node()) + " to keep " + breach.requirement() + ": " + breach.expected(),
                breach.got(),
                breach.offending());
        Outcome outcome = Outcome.of(named, level);
        return mesh.roles().contains(nodeBreach.node())
                ? outcome
                : new Outcome(
                        Verdict.INCONCLUSIVE,
                        "a node that only fills the mesh broke a rule: " + outcome.reason(),
                        outcome.mismatch(),
                        outcome.offending());
    }

    private Level levelOf(Breach breach) {
        return Catalog.of(protocol)
                .rule(breach.requirement())
                .map(Rule::level)
                .orElseThrow(() -> new IllegalStateException(
                        "the watcher blames " + breach.requirement() + ", which has no Rule"));
    }
}
