package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.CapturedMessage;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.results.Mismatch;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Gathers a watcher's findings on one frame. */
final class FrameFindings implements Findings {
    private final Evidence evidence;
    private final CapturedMessage captured;
    private final Predicate<String> judged;
    private Map<String, Mismatch> breaches = Map.of();

    /** Findings on rules that are not judged in this frame are dropped. */
    FrameFindings(Evidence evidence, CapturedMessage captured, Predicate<String> judged) {
        this.evidence = evidence;
        this.captured = captured;
        this.judged = judged;
    }

    @Override
    public void held(String requirement) {
        if (judged.test(requirement)
                && (captured.showsLinkLayer() || !captured.eavesdropper().needsLinkLayer(requirement))) {
            evidence.on(requirement).held().add(captured.number());
        }
    }

    @Override
    public void broken(String requirement, String expected, String got) {
        if (judged.test(requirement)) {
            breaches = breaches.isEmpty() ? new LinkedHashMap<>() : breaches;
            breaches.putIfAbsent(requirement, new Mismatch(expected, got));
        }
    }

    /** Returns whether the frame broke a rule. */
    boolean finish(Supplier<Description> description, BreachRecorder recorder) {
        if (breaches.isEmpty()) {
            return false;
        }
        breaches.forEach((requirement, mismatch) -> recorder.add(
                new FrameBreach(requirement, mismatch, BreachDoubt.on(requirement, captured), captured, description)));
        return true;
    }
}
