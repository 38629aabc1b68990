package dev.meshcert.capture;

import dev.meshcert.capture.net.FrameNumbers;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.TraceEntry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Files a watcher's findings on one frame as evidence. */
final class FrameFindings implements Findings {
    private static final int LONGEST_TEXT = 2048;
    private static final int MOST_FIELDS = 64;

    private final Evidence evidence;
    private final Sighting sighting;
    private Map<String, Mismatch> breaches = Map.of();

    FrameFindings(Evidence evidence, Sighting sighting) {
        this.evidence = evidence;
        this.sighting = sighting;
    }

    @Override
    public void held(String requirement) {
        if (sighting.showsLinkLayer() || !sighting.eavesdropper().needsLinkLayer(requirement)) {
            evidence.on(requirement).held().add(sighting.number());
        }
    }

    @Override
    public void broken(String requirement, String expected, String got) {
        if (breaches.isEmpty()) {
            breaches = new LinkedHashMap<>();
        }
        breaches.putIfAbsent(requirement, new Mismatch(expected, shortened(got)));
    }

    /** Returns whether the frame broke a rule. */
    boolean finish(Supplier<Description> description) {
        if (breaches.isEmpty()) {
            return false;
        }
        String sender = sighting.sender().toString();
        breaches.forEach((requirement, mismatch) -> {
            Evidence.OnRule rule = evidence.on(requirement);
            Optional<Evidence.Offence> known = rule.offenceOf(sender);
            FrameNumbers frames = known.map(Evidence.Offence::frames).orElseGet(FrameNumbers::new);
            frames.add(sighting.number());
            if (known.isEmpty()) {
                if (sighting.sender().episode() == 0) {
                    sighting.eavesdropper().valueBehind(requirement).ifPresent(rule::restOn);
                }
                rule.add(new Evidence.Offence(sender, mismatch, List.of(entry(description.get())), frames));
            }
        });
        return true;
    }

    private TraceEntry entry(Description description) {
        Frame frame = sighting.frame();
        Envelope envelope = frame.envelope();
        return new TraceEntry(
                sighting.millis(),
                TraceEntry.Kind.FRAME,
                sighting.sender().toString(),
                envelope == null ? sighting.receiver() : envelope.destination().toString(),
                description.name(),
                numbered(description.headline().asMap()),
                numbered(description.details().asMap()),
                shortened(frame.data().hex()),
                true);
    }

    private Map<String, String> numbered(Map<String, String> fields) {
        Map<String, String> kept = new LinkedHashMap<>(Map.of("frame", Long.toString(sighting.number())));
        fields.entrySet().stream()
                .limit(MOST_FIELDS)
                .forEach(field -> kept.put(field.getKey(), shortened(field.getValue())));
        return kept;
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
    }
}
