package dev.meshcert.capture.judge;

import dev.meshcert.capture.decode.FrameNumbers;
import dev.meshcert.results.Mismatch;
import dev.meshcert.results.TraceEntry;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a capture has shown of each requirement. */
public final class Evidence {
    private static final int SENDERS_NAMED = 50;
    private static final String OTHER_SENDERS = "other senders";

    /**
     * One sender's frames that break one rule, and the first of them in full.
     *
     * @param perhapsDamaged more such frames, which would not prove it by themselves
     */
    record NodeBreach(
            String sender, Mismatch first, List<TraceEntry> trace, FrameNumbers frames, FrameNumbers perhapsDamaged) {}

    /** The frames to which one rule applied. */
    static final class OnRule {
        private final FrameNumbers held = new FrameNumbers();
        private final FrameNumbers doubtful = new FrameNumbers();
        private final Map<String, NodeBreach> breaches = new LinkedHashMap<>();
        private String restsOn = "";

        /** The value by which a sniffer's frames were taken to break the rule; empty if it needs none. */
        String restsOn() {
            return restsOn;
        }

        void restOn(String value) {
            restsOn = value;
        }

        FrameNumbers held() {
            return held;
        }

        /** Frames that cannot be read, perhaps because they break the rule. */
        FrameNumbers doubtful() {
            return doubtful;
        }

        List<NodeBreach> breaches() {
            return List.copyOf(breaches.values());
        }

        /** The nodeBreach to which a sender's next frame belongs, unless that frame would be its first. */
        Optional<NodeBreach> offenceOf(String sender) {
            return Optional.ofNullable(breaches.get(breaches.containsKey(sender) ? sender : OTHER_SENDERS));
        }

        /** Begins an nodeBreach, which has no frames yet. */
        NodeBreach add(String sender, Mismatch first, List<TraceEntry> trace) {
            String name = breaches.size() < SENDERS_NAMED ? sender : OTHER_SENDERS;
            NodeBreach nodeBreach = new NodeBreach(name, first, trace, new FrameNumbers(), new FrameNumbers());
            breaches.put(name, nodeBreach);
            return nodeBreach;
        }
    }

    private final Map<String, OnRule> byRequirement = new HashMap<>();
    private final Set<String> questioned = new HashSet<>();

    /** Notes a frame that is not what a value's default says that it is. */
    void question(String value) {
        questioned.add(value);
    }

    boolean questions(String value) {
        return questioned.contains(value);
    }

    OnRule on(String requirement) {
        OnRule rule = byRequirement.get(requirement);
        if (rule == null) {
            rule = new OnRule();
            byRequirement.put(requirement, rule);
        }
        return rule;
    }

    public List<String> requirements() {
        return List.copyOf(byRequirement.keySet());
    }
}
