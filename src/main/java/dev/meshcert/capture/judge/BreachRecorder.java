package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.CapturedMessage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Files breaches as evidence. Those that a relay or damage could cause wait first, since the sender's own frame may be
 * heard after the copy.
 */
final class BreachRecorder {
    private static final int MAX_WAITING = 512;
    private static final int LONGEST_WAITING_MESSAGE = 1280;

    private final Evidence evidence;
    private final SenderWatchers watchers;
    private final BreachListener listener;
    private final Map<Long, List<FrameBreach>> waitingByMessage = new LinkedHashMap<>();

    BreachRecorder(Evidence evidence, SenderWatchers watchers, BreachListener listener) {
        this.evidence = evidence;
        this.watchers = watchers;
        this.listener = listener;
    }

    void add(FrameBreach found) {
        CapturedMessage captured = found.captured();
        String requirement = found.requirement();
        boolean recurs = found.doubt() == BreachDoubt.DAMAGE && watchers.suspect(captured.sender(), requirement);
        FrameBreach breach = recurs ? found.withoutDoubt() : found;
        if (breach.doubt() != BreachDoubt.RELAY) {
            boolean certain = breach.doubt() == BreachDoubt.NONE
                    && (captured.heard().clarity().isMessage()
                            || captured.heard().authentic())
                    && captured.eavesdropper().valueBehind(requirement).isEmpty();
            listener.broken(requirement, captured.sender(), captured.number(), breach.mismatch(), certain);
        }
        if (!captured.mayDifferInCopies(requirement) || captured.frame().data().length() > LONGEST_WAITING_MESSAGE) {
            file(breach);
            return;
        }
        long message = captured.match().fingerprint();
        List<FrameBreach> earlier = waitingByMessage.get(message);
        if (earlier != null && earlier.get(0).captured().number() != captured.number()) {
            // The message was sent again, and a later copy is of this sending.
            stopWaiting(message).forEach(this::file);
        }
        waitingByMessage.computeIfAbsent(message, unused -> new ArrayList<>(1)).add(breach);
        if (waitingByMessage.size() > MAX_WAITING) {
            stopWaiting(waitingByMessage.keySet().iterator().next()).forEach(this::file);
        }
    }

    /** Drops the breaches of an earlier copy of the message, and returns their rules. */
    List<String> withdraw(CapturedMessage original) {
        List<String> requirements = new ArrayList<>();
        for (FrameBreach breach : stopWaiting(original.match().fingerprint())) {
            requirements.add(breach.requirement());
            if (breach.doubt() == BreachDoubt.DAMAGE) {
                watchers.clear(original.sender(), breach.requirement());
            }
            if (breach.doubt() != BreachDoubt.RELAY) {
                listener.withdrawn(breach.requirement(), breach.captured().number(), original.number());
            }
        }
        return requirements;
    }

    private List<FrameBreach> stopWaiting(long message) {
        return Objects.requireNonNullElse(waitingByMessage.remove(message), List.of());
    }

    void finish() {
        waitingByMessage.values().forEach(breaches -> breaches.forEach(this::file));
        waitingByMessage.clear();
    }

    private void file(FrameBreach breach) {
        CapturedMessage captured = breach.captured();
        Evidence.OnRule rule = evidence.on(breach.requirement());
        if (breach.doubt() == BreachDoubt.RELAY) {
            rule.doubtful().add(captured.number());
            return;
        }
        String sender = captured.sender().toString();
        Evidence.NodeBreach nodeBreach = rule.offenceOf(sender).orElseGet(() -> {
            if (captured.sender().episode() == 0) {
                captured.eavesdropper().valueBehind(breach.requirement()).ifPresent(rule::restOn);
            }
            return rule.add(sender, breach.mismatch(), List.of(breach.traceEntry()));
        });
        (breach.doubt() == BreachDoubt.NONE ? nodeBreach.frames() : nodeBreach.perhapsDamaged()).add(captured.number());
    }
}
