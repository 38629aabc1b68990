package dev.meshcert.interop;

import dev.meshcert.bench.Breach;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.interop.mesh.Chronicle;
import dev.meshcert.interop.mesh.Mesh;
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
        Optional<Outcome> offence = firstOffence(Level.MUST)
                .or(() -> outcome.verdict() == Verdict.PASS ? firstOffence(Level.SHOULD) : Optional.empty());
        return offence.orElse(outcome);
    }

    private Outcome qualified(Outcome outcome) {
        Optional<Chronicle.Trouble> trouble = mesh.chronicle().trouble();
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
        return mesh.chronicle().offences().stream()
                .filter(offence -> !isDeclared(offence))
                .filter(offence -> levelOf(offence.breach()) == level)
                .findFirst()
                .map(offence -> outcomeOf(offence, level));
    }

    /** A declared dialect fails in a conformance run. Here it shows as a difference, and counts only if it does harm. */
    private boolean isDeclared(Chronicle.Offence offence) {
        return protocol.meshing()
                .orElseThrow()
                .declaredDepartures(mesh.node(offence.node()).profile())
                .contains(offence.breach().requirement());
    }

    private Outcome outcomeOf(Chronicle.Offence offence, Level level) {
        Breach breach = offence.breach();
        Breach named = new Breach(
                breach.requirement(),
                mesh.node(offence.node()) + " to keep " + breach.requirement() + ": " + breach.expected(),
                breach.got(),
                breach.offending());
        Outcome outcome = Outcome.of(named, level);
        return mesh.roles().contains(offence.node())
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
